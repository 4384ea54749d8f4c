/* Spreads inputs evenly over the ordinals of the intervals, by Sobol's sequence with Owen's
 * scrambling. Cut the square of all pairs into 2^m equal boxes, by halving either side at will:
 * each box then has exactly one of the first 2^m pairs. A pair of binades is such a box. Any
 * rectangle holds one that is at least 1/16 of its size, so 2^24 pairs meet each that has 2^-20 of
 * the square. An interval whose size is no power of two is wrapped around, and so gets a second try
 * in places. */
#ifndef ULPSCOPE_MEASURE_HARD_SCATTER_H
#define ULPSCOPE_MEASURE_HARD_SCATTER_H

#include "measure/plan.h"

enum { SCATTER_BITS_FOR_ONE = 21, SCATTER_BITS_FOR_TWO = 24 };

/* Gives the places of the sequence from a number on. */
void scatter_places(const Plan *plan, uint64_t first, size_t count, Place *places);

/* The binades of fixed point and of integers differ in size, so most would get no place above. This
 * gives each the same share. */
void scatter_by_binade(const Plan *plan, uint64_t first, size_t count, Place *places);

#endif
