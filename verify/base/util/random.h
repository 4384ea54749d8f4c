/* Seeded random numbers, the same on every machine: SplitMix64. */
#ifndef ULPSCOPE_BASE_UTIL_RANDOM_H
#define ULPSCOPE_BASE_UTIL_RANDOM_H

#include "base/util/hash.h"

typedef struct {
    uint64_t state;
} Random;

static inline Random random_from(uint64_t seed) {
    return (Random){hash_mix(seed)};
}

static inline uint64_t random_bits(Random *random) {
    random->state += GOLDEN_SECTION;
    return hash_mix(random->state);
}

/* From 0 to one less than a count that is not 0, each as likely. */
static inline uint64_t random_index(Random *random, uint64_t count) {
    const uint64_t mask = UINT64_MAX >> __builtin_clzll(count | 1);
    uint64_t index;
    do
        index = random_bits(random) & mask;
    while (index >= count);
    return index;
}

/* Returns a number from 0 to just under 1. */
static inline double random_share(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

#endif
