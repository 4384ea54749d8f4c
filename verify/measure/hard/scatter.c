#include "measure/hard/scatter.h"

#include "base/util/hash.h"

enum { HALVINGS = 6 /* of 64 bits */ };

/* Each has the bits whose position lacks one power of two. */
static const uint64_t masks[HALVINGS] = {0x5555555555555555U, 0x3333333333333333U,
                                         0x0f0f0f0f0f0f0f0fU, 0x00ff00ff00ff00ffU,
                                         0x0000ffff0000ffffU, 0x00000000ffffffffU};

static uint64_t reversed(uint64_t bits) {
#pragma GCC unroll 6
    for (int i = 0; i < HALVINGS / 2; i++)
        bits = (bits >> (1 << i) & masks[i]) | (bits & masks[i]) << (1 << i);
    return __builtin_bswap64(bits);
}

/* This is Sobol's second coordinate: the product with Pascal's triangle, modulo 2. */
static uint64_t times_pascal(uint64_t bits) {
#pragma GCC unroll 6
    for (int i = 0; i < HALVINGS; i++)
        bits ^= bits >> (1 << i) & masks[i];
    return bits;
}

/* A bit changes by those below it alone, which come before it once they are reversed. So boxes stay
 * boxes. The form is that of Laine and Karras. */
static uint64_t scrambled(uint64_t bits, uint64_t seed) {
#pragma GCC unroll 3
    for (uint64_t round = 1; round <= 3; round++) {
        bits += seed * round;
        bits ^= bits * (GOLDEN_SECTION * 2 * (seed + round));
    }
    return bits;
}

/* The share stands for the last bits of an ordinal, so its boxes are binades. */
static Ordinal ordinal_at(Stretch inputs, uint64_t share) {
    const uint64_t size = stretch_size(inputs);
    if (size == 1)
        return inputs.first;
    const int spare_bits = __builtin_clzll(size - 1);
    const uint64_t index =
        ((share >> spare_bits) - (uint64_t)inputs.first) & UINT64_MAX >> spare_bits;
    return stretch_at(inputs, index < size ? index : index - size);
}

/* The first bits of the share are the sign and the binade. One that is outside the interval gives
 * way to any input. */
static Ordinal ordinal_by_binade(const NumberType *type, Stretch inputs, uint64_t share) {
    enum { BINADE_BITS = 5 };
    const int binade = (int)(share << 1 >> (64 - BINADE_BITS));
    const uint64_t fraction = share << (1 + BINADE_BITS);
    const Ordinal size = (Ordinal)(((uint64_t)1 << 63 | fraction >> 1) >> (63 - binade));
    const Ordinal ordinal = ordinal_of_zero(type) + (share >> 63 != 0 ? -size : size);
    return !type_is_floating(type) && stretch_has(inputs, ordinal)
               ? ordinal
               : ordinal_at(inputs, type_is_floating(type) ? share : fraction);
}

static inline uint64_t share_of(uint64_t number, Variable variable) {
    return reversed(scrambled(variable == VARIABLE_X ? number : times_pascal(number),
                              hash_mix((uint64_t)variable + 1)));
}

void scatter_places(const Plan *plan, uint64_t first, size_t count, Place *places) {
    const Stretch xs = plan_inputs(plan, VARIABLE_X);
    const Stretch ys = plan_inputs(plan, VARIABLE_Y);
    for (size_t i = 0; i < count; i++)
        places[i] = (Place){ordinal_at(xs, share_of(first + i, VARIABLE_X)),
                            ordinal_at(ys, share_of(first + i, VARIABLE_Y))};
}

void scatter_by_binade(const Plan *plan, uint64_t first, size_t count, Place *places) {
    for (size_t i = 0; i < count; i++) {
        Ordinal ordinals[MAX_ARITY];
        for (Variable variable = 0; variable < MAX_ARITY; variable++)
            ordinals[variable] =
                ordinal_by_binade(plan_type(plan, variable), plan_inputs(plan, variable),
                                  share_of(first + i, variable));
        places[i] = (Place){ordinals[VARIABLE_X], ordinals[VARIABLE_Y]};
    }
}
