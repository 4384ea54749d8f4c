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

INLINE uint64_t union_of(const int64_t *values) {
    uint64_t all = 0;
    EACH_LANE all |= (uint64_t)values[i];
    return all;
}

/* False only if no lane has failed. Where the operands are too narrow for 64 bits to wrap, the
 * width of the result tells. A union of counts or indices is at least each of them, and huge if one
 * is negative. */
INLINE bool may_fail(const IntegerStep *step, const IntegerTile *a, const IntegerTile *b, int width,
                     int bits) {
    switch (step->operation) {
    case OP_MULTIPLY:
        return width >= bits || a->width + b->width >= WIDEST_INTEGER - 1;
    case OP_ADD:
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
        if (a != own)
            compute(step, a->values, b->values, c->values, own->values);
        uint64_t sizes = 0;
        EACH_LANE sizes |= integer_size(own->values[i]);
        own->width = integer_width(sizes);
        uint64_t faults = a != own ? inherited_faults(step, a, b, c) : 0;
        if (may_fail(step, a, b, own->width, bits))
            EACH_LANE faults |= (uint64_t)integer_step_fails(step, a->values[i], b->values[i], bits)
                                << i;
        own->faults = faults;
    }
}
