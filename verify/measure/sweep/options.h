/* How a sweep is to be run, and who hears of its progress. */
#ifndef ULPSCOPE_MEASURE_SWEEP_OPTIONS_H
#define ULPSCOPE_MEASURE_SWEEP_OPTIONS_H

#include "measure/hard/hints.h"
#include "measure/schedule.h"

typedef enum { ENGINE_FAST, ENGINE_MPFR } EngineKind;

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

#endif
