/* Finds the inputs at which the comparisons of the code change their outcome.
 *
 * 1. Trace some inputs in their order, and note for each comparison neighbours between which its
 *    operands change their order.
 * 2. Bisect between those. An equality lies between a "below" and an "above", so this finds it too.
 * 3. Where a comparison has gone only one way, take steps of every size that bring its operands
 *    nearer to each other.
 * 4. Repeat for the comparisons that only the new inputs reach. */
#ifndef ULPSCOPE_MEASURE_HARD_BOUNDARIES_H
#define ULPSCOPE_MEASURE_HARD_BOUNDARIES_H

#include "base/number/places.h"
#include "evaluation/runner/runner.h"
#include "measure/plan.h"

/* Adds both sides of each boundary to `found`, and fills in what the insight says of comparisons.
 * It starts from the places, which it sorts. The work grows with the allowance, as that of the
 * special cases does. */
void find_boundaries(const Plan *plan, const Candidate *candidate, Places *places, size_t allowance,
                     Places *found, Insight *insight);

#endif
