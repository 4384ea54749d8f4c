/* A formula on integers, as the kernels run it: each step fills a tile of its own. */
#ifndef ULPSCOPE_EVALUATION_KERNEL_INTEGERS_H
#define ULPSCOPE_EVALUATION_KERNEL_INTEGERS_H

#include "base/number/numerics.h"
#include "calculus/expr/expr.h"

enum { INTEGER_LANES = 64 }; /* one for each bit of a mask */

typedef struct {
    Operation operation; /* OP_RATIONAL for any constant */
    int32_t relation;
    NodeId operands[3]; /* Earlier steps. The first stands for any that it lacks, or else itself. */
    NodeId node;        /* of the formula */
    int64_t constant;
    uint32_t table_length;
    int64_t *table;
} IntegerStep;

typedef struct {
    _Alignas(64) int64_t values[INTEGER_LANES];
    /* The lanes in which this step has failed, or one that it needs. They have any value. */
    uint64_t faults;
    int width; /* Each value lies in [-2^width, 2^width). */
} IntegerTile;

static inline int integer_width(uint64_t sizes) {
    return sizes == 0 ? 0 : WIDEST_INTEGER - __builtin_clzll(sizes);
}

/* A negative number has the size of its complement. */
static inline uint64_t integer_size(int64_t value) {
    return (uint64_t)(value < 0 ? ~value : value);
}

/* Whether a step has no value in an arithmetic of so many bits: it overflows, shifts by a count
 * that C leaves undefined, or looks outside its table. */
static inline bool integer_step_fails(const IntegerStep *step, int64_t a, int64_t b, int bits) {
    int64_t value = 0;
    bool fails = false;
    switch (step->operation) {
    case OP_ADD:
        fails = __builtin_add_overflow(a, b, &value);
        break;
    case OP_SUBTRACT:
        fails = __builtin_sub_overflow(a, b, &value);
        break;
    case OP_MULTIPLY:
        fails = __builtin_mul_overflow(a, b, &value);
        break;
    case OP_NEGATE:
    case OP_ABS:
        fails = __builtin_sub_overflow((int64_t)0, a, &value);
        break;
    case OP_SHIFT_LEFT:
        return b < 0 || b >= bits || (a != 0 && integer_width(integer_size(a)) + b >= bits);
    case OP_SHIFT_RIGHT:
        return b < 0 || b >= bits;
    case OP_TABLE:
        return a < 0 || a >= step->table_length;
    case OP_X:
    case OP_Y:
        value = a;
        break;
    default:
        break;
    }
    return fails || integer_width(integer_size(value)) >= bits;
}

#endif
