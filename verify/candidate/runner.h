/* Gets results from a candidate. One for each thread; compiled code gets a process for each. */
#ifndef ULPSCOPE_CANDIDATE_RUNNER_H
#define ULPSCOPE_CANDIDATE_RUNNER_H

#include "candidate/candidate.h"
#include "number/line.h"

typedef struct {
    const Candidate *candidate;
    void *slots;                     /* for a formula */
    uint64_t (*lists)[LONGEST_LIST]; /* the same, as in an Exchange */
    Fault index_fault;               /* the first that it has met */
    Child *child;                    /* for code */
    size_t batch_size;
    Ordinal batch_first;
} Runner;

/* Call it while there is only one thread, and runner_stop whatever the outcome. */
bool runner_start(Runner *runner, const Candidate *candidate, size_t batch_size, Error *error);
void runner_stop(Runner *runner);

static inline const Fault *runner_fault(const Runner *runner) {
    return runner->child != NULL ? &runner->child->fault : &runner->index_fault;
}

/* Adds the writes outside their results that the runner's calls have made. */
static inline void runner_add_overrun(const Runner *runner, Overrun *overrun) {
    if (runner->child != NULL)
        overrun_merge(overrun, runner->child->exchange->overrun.length % (LONGEST_CALL + 1),
                      runner->child->exchange->overrun.index);
}

/* Makes up to batch_size inputs of one sign ready, and their negatives too if `with_mirror`.
 * False on a fault. */
bool runner_fetch(Runner *runner, Ordinal first, Ordinal end, bool with_mirror);

/* The results for a part of the batch: in `room`, which has a tile to spare, or for a whole run
 * perhaps in the batch itself. A formula meets its fault here. */
Word *runner_results(Runner *runner, Ordinal first, size_t count, bool is_mirror, Word *room);

/* Up to LONGEST_LIST inputs, in calls of `per_call` inputs exactly; 0 for calls like the sweep's.
 * False on a fault. */
bool runner_evaluate(Runner *runner, const Input *inputs, size_t count, size_t per_call,
                     double *results);

/* The same for lines of up to LONGEST_LIST inputs in all, in calls like the sweep's. */
bool runner_evaluate_lines(Runner *runner, const Line *lines, size_t count, double *results);

/* For code that is timed: runs the last `count` inputs again, some times over. False on a fault. */
bool runner_repeat(Runner *runner, size_t count, LoopKind loop, uint32_t times);

/* After a runner's fault: the lowest input from `first` on that has one. */
bool runner_locate_fault(const Runner *failed, Ordinal first, Fault *fault, Error *error);

#endif
