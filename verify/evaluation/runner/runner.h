/* Gets results from a candidate of any kind. */
#ifndef ULPSCOPE_EVALUATION_RUNNER_RUNNER_H
#define ULPSCOPE_EVALUATION_RUNNER_RUNNER_H

#include "base/number/line.h"
#include "evaluation/runner/kind.h"

/* Returns the best batch_size for a sweep on so many threads. */
size_t batch_size_for(const Candidate *candidate, int threads);

/* Call it while there is only one thread, and runner_stop whatever the outcome. */
bool runner_start(Runner *runner, const Candidate *candidate, size_t batch_size, Error *error);
void runner_stop(Runner *runner);

/* Makes it as good as new after a fault. Several threads may do so. */
bool runner_restart(Runner *runner);

static inline bool runner_includes(Runner *runner, Input input) {
    return runner->exclusion == NULL ||
           inclusion_of(runner->exclusion, place_of(&runner->candidate->spec->numerics, input)) ==
               INCLUDED;
}

static inline bool runner_has_fault(const Runner *runner) {
    return runner->fault->kind != FAULT_NONE;
}

/* Adds the modes and the overruns that its calls have shown. */
void runner_observe(const Runner *runner, Behaviour *behaviour);

/* Makes up to batch_size inputs of one sign ready, in place of those that the slot had. Slot 0 also
 * empties slot 1, since the guard after its results lies there. False on a fault. */
bool runner_fetch(Runner *runner, Stretch inputs, size_t slot);

/* Returns the results for a part of either batch: in `room`, which has a tile to spare, or perhaps
 * in the batch itself. A formula meets its fault here. */
Word *runner_results(Runner *runner, Ordinal first, size_t count, Word *room);

/* Gives the result at one input, from a batch if one has it. False on a fault. */
bool runner_result_at(Runner *runner, Ordinal input, double *result);

/* Up to LONGEST_LIST inputs, in calls of `per_call` inputs exactly; 0 for calls like the sweep's.
 * False on a fault. */
bool runner_evaluate(Runner *runner, const Input *inputs, size_t count, size_t per_call,
                     double *results);

/* The same for lines of up to LONGEST_LIST inputs in all, in calls like the sweep's. */
bool runner_evaluate_lines(Runner *runner, const Line *lines, size_t count, double *results);

/* These two give the status of a call on each input alone, in place of its result. */
bool runner_statuses(Runner *runner, const Input *inputs, size_t count, Status *statuses);
bool runner_statuses_of_lines(Runner *runner, const Line *lines, size_t count, Status *statuses);

enum {
    MOST_TRACES = 256,
    TRACING_BATCH = MOST_TRACES * sizeof(Trace) / (BATCH_SLOTS * sizeof(Word))
};

/* For a candidate that is for tracing, and a runner of the size TRACING_BATCH. Returns a trace for
 * each of up to MOST_TRACES places, which the code may have overwritten; or NULL on a fault. */
const Trace *runner_trace(Runner *runner, const Place *places, size_t count);

/* After a runner's fault: the lowest input from `first` on that has one. */
bool runner_locate_fault(const Runner *failed, Ordinal first, Fault *fault, Error *error);

/* The rest is for the kinds that run in another process. */

/* Returns where results lie in an array that has both batches, one after the other. */
static inline size_t runner_index_in_batches(const Runner *runner, Ordinal first, size_t count) {
    const size_t slot =
        !stretch_has(runner->batches[0], first) || first + (Ordinal)count > runner->batches[0].end;
    return slot * runner->batch_size + (size_t)(first - runner->batches[slot].first);
}

/* Draws the same few inputs of the intervals each time. Returns how many of them are included. */
size_t runner_draw_inputs(Runner *runner, Input *inputs, size_t count);

/* Narrows a runner's fault down to one input of its call, if it can. */
typedef bool FaultIsolator(const Runner *failed, Fault *fault, Error *error);

/* Does the work of runner_locate_fault. */
bool runner_isolate_lowest_fault(const Runner *failed, Ordinal first, FaultIsolator *isolate,
                                 Fault *fault, Error *error);

#endif
