/* Finds inputs by their results. One argument rests at a random value, and bisection moves the
 * other until the reference reaches a level: any size, one next to 1 or to an end of the range, or
 * a short number. So it meets the exact cases, and thin regions such as that of pow(1 + 2^-30,
 * 2^32). */
#ifndef ULPSCOPE_MEASURE_HARD_LEVELS_H
#define ULPSCOPE_MEASURE_HARD_LEVELS_H

#include "base/number/places.h"
#include "evaluation/model/estimate.h"
#include "measure/plan.h"

enum { MOST_PLACES_IN_ROW = 25, ESTIMATES_IN_ROW = 100 /* about */ };

/* Adds the places of a row, which depend only on its number. The estimator is of the reference. */
void add_levels_of_row(const Plan *plan, Estimator *estimator, uint64_t number, Places *places);

#endif
