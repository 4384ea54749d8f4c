/* Finds the whole m for which slope m + offset is nearest to a whole number.
 *
 * 1. Take the last convergent p/q of the slope's continued fraction with q <= count. Then
 *    slope = p/q + e, with |e| count < 1/q.
 * 2. All m with m p = j modulo q are j/q + offset + m e from a whole number. So each j gives a line
 *    that drifts by less than the distance to the next, and only a few lines come near 0.
 * 3. On each of those, take the m next to where it crosses 0, or else next to its nearer end. */
#ifndef ULPSCOPE_MEASURE_HARD_NEAREST_H
#define ULPSCOPE_MEASURE_HARD_NEAREST_H

#include "calculus/functions/arb.h"

#include <stdint.h>

enum { MOST_NEAREST = 8, NEAREST_PRECISION = 192 /* the bits after the point that count */ };

/* Gives up to `wanted` of those below the count, the nearest first, and returns how many. There is
 * none if the slope is whole, for then all are alike. */
size_t find_nearest_to_whole(const arf_t slope, const arf_t offset, uint64_t count, size_t wanted,
                             uint64_t *found);

#endif
