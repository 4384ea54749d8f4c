/* The inputs that a search and a sample always try, for that is where faults have shipped. */
#ifndef ULPSCOPE_MEASURE_SEARCH_SPECIAL_CASES_H
#define ULPSCOPE_MEASURE_SEARCH_SPECIAL_CASES_H

#include "measure/judge.h"

typedef struct {
    Place *places;
    size_t count;
} Places;

typedef struct {
    /* The special values and their pairs, and where the reference overflows, underflows, ends or
     * changes its sign. A search also looks around these. */
    Places notable;
    /* Their neighbours; and in each binade its ends, the axes and the diagonals. */
    Places others;
    /* For two arguments: places near where the reference overflows or underflows, in many rows. */
    Places edges;
} SpecialCases;

/* All lie in the intervals. Some may repeat. */
SpecialCases find_special_cases(const Plan *plan);
void special_cases_clear(SpecialCases *special_cases);

#endif
