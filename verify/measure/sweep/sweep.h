/* Runs a candidate on the inputs of a plan, on many threads: on all of them, on a sample, or in
 * a search. The tally does not depend on the threads. A fault of the candidate is a finding in
 * the result, and no error. */
#ifndef ULPSCOPE_MEASURE_SWEEP_SWEEP_H
#define ULPSCOPE_MEASURE_SWEEP_SWEEP_H

#include "evaluation/candidate/candidate.h"
#include "measure/sweep/worker.h"

enum { MAX_THREADS = 256 };

/* Each function may be NULL. They are called on the thread that called the sweep. */
typedef struct {
    /* This gets the compiler's or the linker's lines. */
    void (*on_warnings)(void *context, const char *lines);
    /* Once, if a share of the inputs must be done one by one and will take noticeable time. */
    void (*on_slow)(void *context, double share, double seconds);
    /* If all the work will take long, and again if that turns out to be far longer. */
    void (*on_long)(void *context, double seconds);
    /* Several times a second, and with a share of 1 at the end. */
    void (*on_progress)(void *context, double share, double elapsed_seconds);
    void *context;
    /* A task of many sweeps says what it is doing, in a short line. */
    void (*on_step)(void *context, const char *line);
} Observer;

typedef struct {
    int threads;
    EngineKind engine;
    const Kernels *kernels;
    bool is_quick;
    bool only_compares;  /* with the first peer, for `diff`. A sweep then takes no errors */
    bool wants_averages; /* and the spectrum, even if no requirement needs them */
    Shard shard;
    Hints hints;
    /* No lower input of a sweep has a fault. With ORDINAL_END any faulty input will do. */
    Ordinal first_suspect;
    int timeout_seconds;
    Observer observer;
    double announced_seconds; /* the forecast that it has had, if any */
} SweepOptions;

/* Up to 16 bits a sample would save nothing. A recording is always taken whole. */
static inline bool takes_sample(const Plan *plan, const SweepOptions *options) {
    int bits = 0;
    for (Variable variable = 0; variable < plan->numerics->arity; variable++)
        bits += plan_type(plan, variable)->bits;
    return options->is_quick && bits > 16 && !plan->spec->is_recorded;
}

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
