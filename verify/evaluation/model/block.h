/* Inputs that one model covers: a power of two of them, aligned to that size, so within a binade
 * and evenly spaced. */
#ifndef ULPSCOPE_EVALUATION_MODEL_BLOCK_H
#define ULPSCOPE_EVALUATION_MODEL_BLOCK_H

#include "base/number/ordinal.h"

#define LARGEST_BLOCK BINADE_SIZE

/* The type has 16 bits or more. */
static inline Ordinal largest_block(const NumberType *type) {
    return type_is_floating(type) ? (Ordinal)1 << (type->precision - 1)
                                  : within_one_sign(type, LARGEST_BLOCK);
}

typedef struct {
    Ordinal first;
    Ordinal size;
    double start; /* the first input */
    double spacing;
} Block;

static inline Block block_around(const NumberType *type, Ordinal input, Ordinal size) {
    const Ordinal first = input - input % size;
    const double start = value_at(type, first);
    return (Block){first, size, start,
                   power_of_two(type_ulp_exponent(type, double_exponent(start)))};
}

static inline Ordinal block_end(Block block) {
    return block.first + block.size;
}

static inline Ordinal block_middle(Block block) {
    return block.first + block.size / 2;
}

/* A zero may have the wrong sign. */
static inline double block_input(Block block, Ordinal input) {
    return block.start + (double)(input - block.first) * block.spacing;
}

/* A part of the reference that is smaller than this changes no error, in any unit. */
#define NEGLIGIBLE_TAIL 0x1p-860
/* And a bound that is smaller than this leaves such a part its sign. */
#define NEGLIGIBLE_BOUND (NEGLIGIBLE_TAIL * 0x1p-50)

/* Keeps the tail's arithmetic out of the subnormal doubles, which are slow and less accurate. */
#define LEAST_COEFFICIENT 0x1p-940

#endif
