/* One instruction of a formula. The accumulator fills half of the registers, so one dispatch serves
 * many vector operations and the speed is near that of compiled code.
 *
 * Whoever includes this defines what lanes.h needs, and LEAST_NORMAL, SQRT, FUSE, SCALE and GATHER.
 */
#ifndef ULPSCOPE_EVALUATION_KERNEL_WIDE_INTERPRETER_H
#define ULPSCOPE_EVALUATION_KERNEL_WIDE_INTERPRETER_H

#include "evaluation/kernel/wide/lanes.h"

enum { VECTORS = VECTOR_BYTES == 64 ? 16 : 8 };
_Static_assert(TILE_SIZE % (VECTORS * FLOAT_LANES) == 0,
               "a tile is a whole number of accumulators");

#define EACH_VECTOR UNROLLED for (size_t v = 0; v < VECTORS; v++)

/* As fmin and fmax, these pass over a NaN. Of two zeros they return the second. */
INLINE Lanes pick(Flags takes_first, Lanes a, Lanes b) {
    return where(takes_first | (b != b), a, b); /* NOLINT(misc-redundant-expression): is NaN */
}

/* A subnormal becomes a normal number, unless the processor takes it as 0. */
INLINE Lanes normalised(Lanes a) {
    return where(ABS(a) < LEAST_NORMAL, a * LEAST_WHOLE, a);
}

/* Whether it is neither 0, nor infinite, nor NaN. */
INLINE Flags is_regular(Lanes a) {
    return (ABS(a) > 0) & (ABS(a) < (Lane)INFINITY);
}

/* This is C's logb. */
INLINE Lanes exponent_of(Lanes a) {
    const int fraction_bits = double_exponent(LEAST_WHOLE);
    const Flags field = (Flags)ABS(normalised(a)) >> fraction_bits;
    const Flags whole =
        field + (double_exponent(LEAST_NORMAL) - 1) - ((ABS(a) < LEAST_NORMAL) & fraction_bits);
    return where(is_regular(a), __builtin_convertvector(whole, Lanes),
                 where(a == 0, (Lanes){0} - (Lane)INFINITY, ABS(a)));
}

INLINE Lanes significand_of(Lanes a) {
    const Lanes normal = normalised(a);
    const Flags field = (Flags)((Lanes){0} + (Lane)INFINITY);
    return where(is_regular(a), where(field, (Lanes){0} + 1, normal), normal);
}

INLINE void look_up(const Instruction *step, Lanes *a, bool *is_outside) {
    const Lane length = (Lane)step->table_length;
    Flags all_inside = ~(Flags)(Lanes){0};
    EACH_VECTOR {
        const Flags inside = (a[v] > -1) & (a[v] < length);
        all_inside &= inside;
        a[v] = GATHER(step->table, (Lanes)(inside & (Flags)a[v]));
    }
    for (size_t lane = 0; lane < sizeof(Lanes) / sizeof(Lane); lane++)
        *is_outside |= all_inside[lane] == 0;
}

INLINE void interpret_jump(const Instruction *step, Lanes *a, const Lanes *memory,
                           __attribute__((unused)) const Numerics *numerics, bool *is_outside) {
    const Lanes *const slot = memory + (size_t)step->slot * VECTORS;
    const Flags flip = (Flags)(Lanes){0} - (step->is_negated != 0);
    const Opcode opcode = step->opcode;
    if (opcode == DO_COPYSIGN) {
        EACH_VECTOR a[v] = with_sign(a[v], slot[v]);
    } else if (opcode == DO_FLOOR) {
        EACH_VECTOR a[v] = whole_below(a[v]);
    } else if (opcode == DO_CEIL) {
        EACH_VECTOR a[v] = -whole_below(-a[v]);
    } else if (opcode == DO_TRUNC) {
        EACH_VECTOR a[v] = with_sign(whole_below(ABS(a[v])), a[v]);
    } else if (opcode == DO_ROUND) {
        EACH_VECTOR a[v] = whole_with_ties_away(a[v]);
    } else if (opcode == DO_RINT) {
        EACH_VECTOR a[v] = to_whole(a[v]);
    } else if (opcode == DO_SIGNIFICAND) {
        EACH_VECTOR a[v] = significand_of(a[v]);
    } else if (opcode == DO_LOGB) {
        EACH_VECTOR a[v] = exponent_of(a[v]);
    } else if (opcode == DO_LESS) {
        EACH_VECTOR a[v] = one_if((a[v] < slot[v]) ^ flip);
    } else if (opcode == DO_AT_MOST) {
        EACH_VECTOR a[v] = one_if((a[v] <= slot[v]) ^ flip);
    } else if (opcode == DO_EQUAL) {
        EACH_VECTOR a[v] = one_if((a[v] == slot[v]) ^ flip);
    } else if (opcode == DO_SELECT) {
        EACH_VECTOR a[v] =
            where(a[v] != 0, slot[v], memory[(size_t)step->second_slot * VECTORS + v]);
    } else if (opcode == DO_TABLE) {
        look_up(step, a, is_outside);
    } else {
        EACH_VECTOR a[v] = SCALE(numerics, a[v], slot[v]);
    }
}

/* The code for jumps takes registers from all other instructions, and a fifth of their speed. So a
 * program without any gets a copy of the loop that lacks it. */
INLINE bool has_jumps(const Instruction *program) {
    for (; program->opcode != DO_END; program++)
        if ((program->opcode >= DO_COPYSIGN && program->opcode <= DO_TABLE) ||
            program->opcode == DO_LDEXP || program->opcode == DO_LOGB)
            return true;
    return false;
}

/* `is_outside` is NULL in that copy. */
INLINE void interpret(const Instruction *step, Lanes constant, Lanes *a, Lanes *memory,
                      __attribute__((unused)) const Numerics *numerics, bool *is_outside) {
    Lanes *const slot = memory + (size_t)step->slot * VECTORS;
    switch (step->opcode) {
    case DO_LOAD:
        EACH_VECTOR a[v] = slot[v];
        break;
    case DO_LOAD_CONSTANT:
        EACH_VECTOR a[v] = constant;
        break;
    case DO_STORE:
        EACH_VECTOR slot[v] = a[v];
        break;
    case DO_NEGATE:
        EACH_VECTOR a[v] = -a[v];
        break;
    case DO_ABS:
        EACH_VECTOR a[v] = ABS(a[v]);
        break;
    case DO_COPYSIGN:
    case DO_FLOOR:
    case DO_CEIL:
    case DO_TRUNC:
    case DO_ROUND:
    case DO_RINT:
    case DO_LESS:
    case DO_AT_MOST:
    case DO_EQUAL:
    case DO_SELECT:
    case DO_TABLE:
    case DO_LDEXP:
    case DO_LOGB:
    case DO_SIGNIFICAND:
        if (is_outside == NULL)
            __builtin_unreachable();
        interpret_jump(step, a, memory, numerics, is_outside);
        break;
    case DO_SQRT:
        EACH_VECTOR a[v] = SQRT(a[v]);
        break;
    case DO_SQUARE:
        EACH_VECTOR a[v] = a[v] * a[v];
        break;
    case DO_ADD:
        EACH_VECTOR a[v] = a[v] + slot[v];
        break;
    case DO_SUBTRACT:
        EACH_VECTOR a[v] = a[v] - slot[v];
        break;
    case DO_SUBTRACT_FROM:
        EACH_VECTOR a[v] = slot[v] - a[v];
        break;
    case DO_MULTIPLY:
        EACH_VECTOR a[v] = a[v] * slot[v];
        break;
    case DO_DIVIDE:
        EACH_VECTOR a[v] = a[v] / slot[v];
        break;
    case DO_DIVIDE_INTO:
        EACH_VECTOR a[v] = slot[v] / a[v];
        break;
    case DO_MIN:
        EACH_VECTOR a[v] = pick(a[v] < slot[v], a[v], slot[v]);
        break;
    case DO_MAX:
        EACH_VECTOR a[v] = pick(a[v] > slot[v], a[v], slot[v]);
        break;
    case DO_ADD_CONSTANT:
        EACH_VECTOR a[v] = a[v] + constant;
        break;
    case DO_SUBTRACT_FROM_CONSTANT:
        EACH_VECTOR a[v] = constant - a[v];
        break;
    case DO_MULTIPLY_CONSTANT:
        EACH_VECTOR a[v] = a[v] * constant;
        break;
    case DO_FMA:
        EACH_VECTOR a[v] =
            FUSE(numerics, a[v], slot[v], memory[(size_t)step->second_slot * VECTORS + v]);
        break;
    case DO_FMA_CONSTANT:
        EACH_VECTOR a[v] = FUSE(numerics, a[v], slot[v], constant);
        break;
    case DO_END:
        __builtin_unreachable();
    }
}

#endif
