/* Hashes that detect accidental change. Baselines hold their values, so they are fixed. */
#ifndef ULPSCOPE_BASE_UTIL_HASH_H
#define ULPSCOPE_BASE_UTIL_HASH_H

#include <stddef.h>
#include <stdint.h>

/* This is the golden section of 2^64. Its multiples fall in with no period. */
#define GOLDEN_SECTION 0x9e3779b97f4a7c15U

/* A bijection in which every input bit reaches every output bit. The constants are those of
 * Steele, Lea and Flood's SplitMix64. */
static inline uint64_t hash_mix(uint64_t value) {
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9U;
    value = (value ^ value >> 27) * 0x94d049bb133111ebU;
    return value ^ value >> 31;
}

static inline uint64_t hash_bytes(uint64_t hash, const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        hash = hash_mix(hash + (unsigned char)bytes[i] + 1);
    return hash;
}

/* 0 if the file cannot be read. */
uint64_t hash_file(const char *path);

#endif
