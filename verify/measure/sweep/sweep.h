/* Runs a candidate on the inputs of a plan, on many threads: on all of them, on a sample, or in
 * a search. The tally does not depend on the threads. A fault of the candidate is a finding in
 * the result, and no error. */
#ifndef ULPSCOPE_MEASURE_SWEEP_SWEEP_H
#define ULPSCOPE_MEASURE_SWEEP_SWEEP_H

#include "evaluation/candidate/candidate.h"
#include "measure/average/moments.h"
#include "measure/sweep/options.h"
#include "measure/tally.h"

/* Gives a line to the observer. */
void report_step(const SweepOptions *options, const char *format, ...) PRINTF_LIKE(2);

/* All processors, the widest kernels, the whole interval. */
SweepOptions default_sweep_options(void);

/* Times a few calls, and gives the observer a forecast if all of them will take long. A sweep does
 * so too, but only once its threads run. */
void announce_slow_code(const Plan *plan, const Candidate *candidate, SweepOptions *options);

typedef struct {
    Tally tally; /* incomplete after a fault */
    Moments *moments;
    Behaviour behaviour;   /* its fault, its modes, its overrun and a peer's fault */
    Ordinal first_suspect; /* after a fault, for the options of another try */
    uint64_t mpfr_calls;   /* depends on the order of the work, so no report has it */
} SweepResult;

void sweep_result_clear(SweepResult *result);

/* Call sweep_result_clear whatever the outcome. A fault of the candidate is a result, not an error.
 */
bool sweep(const Plan *plan, const Candidate *candidate, const SweepOptions *options,
           SweepResult *result, Error *error);

#endif
