/* Estimates from a sample how much of a sweep MPFR will have to do, and how long the calls take. */
#ifndef ULPSCOPE_MEASURE_SWEEP_FORECAST_H
#define ULPSCOPE_MEASURE_SWEEP_FORECAST_H

#include "measure/sweep/worker.h"

typedef struct {
    double share;
    double seconds_per_input; /* averaged over all inputs */
} Forecast;

Forecast forecast_mpfr(const Plan *plan, const Kernels *kernels, EngineKind engine);

/* It is 0 for code that is too fast to time in a few calls, or that has a fault. */
double seconds_per_call(const Plan *plan, const Candidate *candidate);

#endif
