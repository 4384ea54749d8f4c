/* The inputs that a search and a sample always try, for that is where faults have shipped. They
 * follow from the types, the intervals and the reference, and are the same on every machine. */
#ifndef ULPSCOPE_MEASURE_HARD_SPECIAL_CASES_H
#define ULPSCOPE_MEASURE_HARD_SPECIAL_CASES_H

#include "base/number/places.h"
#include "measure/plan.h"

typedef struct {
    /* The special values and their pairs, and where the reference overflows, underflows, ends or
     * changes its sign. A search also looks around these. */
    Places notable;
    /* Their neighbours; in each binade its ends, the axes, the diagonals and the inputs nearest to
     * the zeros and poles of waves; and round numbers. */
    Places others;
    /* For two arguments: places near where the reference overflows or underflows, in many rows. */
    Places edges;
} SpecialCases;

/* All lie in the intervals, and some may repeat. It finds about `allowance` at most, and asks the
 * judge about fewer. */
SpecialCases find_special_cases(const Plan *plan, size_t allowance);
void special_cases_clear(SpecialCases *special_cases);

#endif
