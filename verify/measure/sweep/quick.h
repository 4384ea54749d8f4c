/* Chooses the runs that --quick takes: one in QUICK_SPACING, and each that has a hard input. */
#ifndef ULPSCOPE_MEASURE_SWEEP_QUICK_H
#define ULPSCOPE_MEASURE_SWEEP_QUICK_H

#include "evaluation/runner/runner.h"
#include "measure/hard/hints.h"
#include "measure/schedule.h"

enum { QUICK_SPACING = 64 };

/* Returns for each run, counted from input 0, whether it is taken. The caller frees that. */
bool *choose_quick_runs(const Plan *plan, const Schedule *schedule, const Hints *hints,
                        const Candidate *candidate);

#endif
