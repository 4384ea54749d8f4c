/* A formula on integers. Each step wraps around in 64 bits, and the widths of the tiles show that
 * most steps cannot have failed. Only the others are checked lane by lane. */
#include "evaluation/kernel/wide/wide.h"

#define EACH_LANE for (size_t i = 0; i < INTEGER_LANES; i++)

enum { COUNT_MASK = WIDEST_INTEGER - 1 };

INLINE void compare(int32_t relation, const int64_t *a, const int64_t *b, int64_t *restrict out) {
    const int64_t if_below = (relation & IS_BELOW) != 0;
    const int64_t if_equal = (relation & IS_EQUAL) != 0;
    const int64_t if_above = (relation & IS_ABOVE) != 0;
    EACH_LANE out[i] = a[i] < b[i] ? if_below : a[i] == b[i] ? if_equal : if_above;
}

INLINE void compute(const IntegerStep *step, const int64_t *a, const int64_t *b, const int64_t *c,
                    int64_t *restrict out) {
    switch (step->operation) {
    case OP_NEGATE:
        EACH_LANE out[i] = (int64_t)(0 - (uint64_t)a[i]);
        break;
    case OP_ABS:
        EACH_LANE out[i] = (int64_t)(a[i] < 0 ? 0 - (uint64_t)a[i] : (uint64_t)a[i]);
        break;
    case OP_ADD:
        EACH_LANE out[i] = (int64_t)((uint64_t)a[i] + (uint64_t)b[i]);
        break;
    case OP_SUBTRACT:
        EACH_LANE out[i] = (int64_t)((uint64_t)a[i] - (uint64_t)b[i]);
        break;
    case OP_MULTIPLY:
        EACH_LANE out[i] = (int64_t)((uint64_t)a[i] * (uint64_t)b[i]);
        break;
    case OP_MIN:
        EACH_LANE out[i] = a[i] < b[i] ? a[i] : b[i];
        break;
    case OP_MAX:
        EACH_LANE out[i] = a[i] > b[i] ? a[i] : b[i];
        break;
    case OP_SHIFT_LEFT:
        EACH_LANE out[i] = (int64_t)((uint64_t)a[i] << (b[i] & COUNT_MASK));
        break;
    case OP_SHIFT_RIGHT:
        EACH_LANE out[i] = a[i] >> (b[i] & COUNT_MASK);
        break;
    case OP_AND:
        EACH_LANE out[i] = a[i] & b[i];
        break;
    case OP_OR:
        EACH_LANE out[i] = a[i] | b[i];
        break;
    case OP_COMPARE:
        compare(step->relation, a, b, out);
        break;
    case OP_SELECT:
        EACH_LANE out[i] = b[i] ^ ((b[i] ^ c[i]) & -(int64_t)(a[i] == 0));
        break;
    case OP_TABLE:
        EACH_LANE out[i] = step->table[(uint64_t)a[i] < step->table_length ? a[i] : 0];
        break;
    default:
        break;
    }
}

/* Nearly every shift is by a constant. An offset makes the values unsigned, since few processors
 * shift signed ones in a vector. */
INLINE void shift_by_constant(const IntegerTile *a, int count, IntegerTile *restrict own) {
    const uint64_t offset = (uint64_t)1 << COUNT_MASK;
    EACH_LANE own->values[i] =
        (int64_t)((((uint64_t)a->values[i] ^ offset) >> count) - (offset >> count));
    own->width = a->width > count ? a->width - count : 0;
    own->faults = a->faults;
}

INLINE uint64_t union_of(const int64_t *values) {
    uint64_t all = 0;
    EACH_LANE all |= (uint64_t)values[i];
    return all;
}

/* The top bit of a size is the highest that differs from the bit above it. */
INLINE int width_of(const int64_t *values) {
    uint64_t changes = 0;
    EACH_LANE changes |= (uint64_t)values[i] ^ (uint64_t)values[i] << 1;
    return integer_width(changes >> 1);
}

/* A sum has wrapped exactly if its sign differs from those of both terms. A product of at most 2^64
 * in size has wrapped only if it is 0 or has the wrong sign. */
INLINE bool may_have_wrapped(Operation operation, const int64_t *a, const int64_t *b,
                             const int64_t *out) {
    int64_t signs = 0;
    if (operation == OP_ADD)
        EACH_LANE signs |= (a[i] ^ out[i]) & (b[i] ^ out[i]);
    else
        EACH_LANE signs |= (a[i] ^ b[i] ^ out[i]) | ((int64_t)((uint64_t)out[i] - 1) & ~out[i]);
    return signs < 0;
}

/* False only if no lane has failed. Where the operands are too narrow for 64 bits to wrap, the
 * width of the result tells. A union of counts or indices is at least each of them, and huge if one
 * is negative. */
INLINE bool may_fail(const IntegerStep *step, const IntegerTile *a, const IntegerTile *b,
                     const IntegerTile *own, int bits) {
    const int width = own->width;
    switch (step->operation) {
    case OP_MULTIPLY:
        return width >= bits || a->width + b->width > WIDEST_INTEGER ||
               (a->width + b->width >= WIDEST_INTEGER - 1 &&
                may_have_wrapped(OP_MULTIPLY, a->values, b->values, own->values));
    case OP_ADD:
        return width >= bits ||
               ((a->width >= WIDEST_INTEGER - 1 || b->width >= WIDEST_INTEGER - 1) &&
                may_have_wrapped(OP_ADD, a->values, b->values, own->values));
    case OP_SUBTRACT:
    case OP_NEGATE:
    case OP_ABS:
        return width >= bits || a->width >= WIDEST_INTEGER - 1 || b->width >= WIDEST_INTEGER - 1;
    case OP_SHIFT_LEFT:
        return union_of(b->values) >= (uint64_t)(a->width < bits ? bits - a->width : 0);
    case OP_SHIFT_RIGHT:
        return union_of(b->values) >= (uint64_t)bits;
    case OP_TABLE:
        return union_of(a->values) >= step->table_length;
    default:
        return width >= bits;
    }
}

/* A branch that is not taken has no effect. */
INLINE uint64_t inherited_faults(const IntegerStep *step, const IntegerTile *a,
                                 const IntegerTile *b, const IntegerTile *c) {
    if (step->operation != OP_SELECT || (b->faults | c->faults) == 0)
        return a->faults | b->faults;
    uint64_t truths = 0;
    EACH_LANE truths |= (uint64_t)(a->values[i] != 0) << i;
    return a->faults | (b->faults & truths) | (c->faults & ~truths);
}

void WIDE(run_integer_steps)(const IntegerStep *steps, size_t count, int bits, IntegerTile *tiles) {
    for (const IntegerStep *step = steps; step < steps + count; step++) {
        if (step->operation == OP_RATIONAL)
            continue;
        IntegerTile *own = &tiles[step - steps];
        const IntegerTile *a = &tiles[step->operands[0]];
        const IntegerTile *b = &tiles[step->operands[1]];
        const IntegerTile *c = &tiles[step->operands[2]];
        if (step->operation == OP_SHIFT_RIGHT &&
            steps[step->operands[1]].operation == OP_RATIONAL &&
            (uint64_t)b->values[0] < (uint64_t)bits) {
            shift_by_constant(a, (int)b->values[0], own);
            continue;
        }
        if (a != own)
            compute(step, a->values, b->values, c->values, own->values);
        own->width = width_of(own->values);
        uint64_t faults = a != own ? inherited_faults(step, a, b, c) : 0;
        if (may_fail(step, a, b, own, bits))
            EACH_LANE faults |= (uint64_t)integer_step_fails(step, a->values[i], b->values[i], bits)
                                << i;
        own->faults = faults;
    }
}
