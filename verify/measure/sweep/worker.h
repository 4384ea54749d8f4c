/* A worker is one thread of a sweep. It takes turns or work items until none is left, and adds
 * what it finds to its own tally. */
#ifndef ULPSCOPE_MEASURE_SWEEP_WORKER_H
#define ULPSCOPE_MEASURE_SWEEP_WORKER_H

#include "measure/average/strata.h"
#include "measure/compare/peers.h"
#include "measure/schedule.h"
#include "measure/search/search.h"
#include "measure/sweep/options.h"

#include <stdatomic.h>

/* What the workers of one sweep have in common. */
typedef struct {
    const Plan *plan;
    Schedule schedule;
    Search *search; /* in place of that, or NULL */
    const Hints *hints;
    bool has_words; /* it takes runs of words; else lines of values */
    Strata strata;  /* none unless an exhaustive sweep takes averages */
    EngineKind engine;
    bool is_quick;
    bool only_compares;
    bool *quick_runs;         /* see choose_quick_runs */
    double announced_seconds; /* of the last forecast */
    atomic_llong next_turn;
    atomic_llong inputs_passed;
    atomic_llong slow_turns;  /* in which most inputs have been done one by one, for a while */
    _Atomic double slow_pace; /* of the last of those, in seconds an input */
    atomic_bool must_stop;
} Job;

typedef struct {
    Job *job;
    Runner runner;
    Peers peers;
    Judge judge;
    Tally tally;
    Moments *moments;
    Ordinal turn; /* its last */
} Worker;

/* Takes turns until there are none, or until any worker's candidate or judge has failed. */
void worker_run(Worker *worker);

#endif
