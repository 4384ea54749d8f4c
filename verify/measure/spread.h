/* A few fixed inputs from all over the intervals. */
#ifndef ULPSCOPE_MEASURE_SPREAD_H
#define ULPSCOPE_MEASURE_SPREAD_H

#include "evaluation/runner/runner.h"
#include "measure/plan.h"

/* Half are spread over the values of the interval, and half over its real line. Returns how many of
 * `count` are left without those that the runner must not be given. */
size_t take_spread_inputs(const Plan *plan, Runner *runner, Input *inputs, size_t count);

#endif
