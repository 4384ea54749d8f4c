/* The bins in which steps are counted. */
#ifndef ULPSCOPE_BASE_NUMBER_HISTOGRAM_H
#define ULPSCOPE_BASE_NUMBER_HISTOGRAM_H

#include "base/util/floats.h"

/* 0, 1, 2, 3-4, ..., up to 2^64 steps; and up to 2^32, for a result that fits in a Word. */
enum { HISTOGRAM_BINS = 66, WORD_BINS = 34 };

static inline int bin_of(uint64_t steps) {
    return steps < 2 ? (int)steps : 65 - __builtin_clzll(steps - 1);
}

/* A bin is named by its most steps. */
static inline double bin_steps(int bin) {
    return bin == 0 ? 0 : power_of_two(bin - 1);
}

/* One past the last bin that has inputs. */
static inline int bins_used(const uint64_t *histogram) {
    int used = HISTOGRAM_BINS;
    while (used > 0 && histogram[used - 1] == 0)
        used--;
    return used;
}

#endif
