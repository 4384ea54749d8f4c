/* The best rational function on a set of samples, by differential correction (Cheney and Loeb,
 * 1961; Barrodale, Powell and Roberts, 1972), which converges from any start.
 *
 * A step takes the present error as its trial, and finds the least h with
 * (|dividend| - trial divisor)/unit <= h on all samples, where unit is the present divisor. If h is
 * negative, the new divisors are positive and the new error is smaller. If not, that proves that no
 * fit with positive divisors beats the trial. */
#ifndef ULPSCOPE_TOOLS_FIT_CORRECTION_H
#define ULPSCOPE_TOOLS_FIT_CORRECTION_H

#include "tools/simplex/exchange.h"

typedef struct {
    const bool *is_held; /* for each unknown: whether it is to stay 0 */
    size_t spread_count; /* the first samples, which are spread over the interval */
    double vast_error;   /* a trial for when there is no fit yet, which any fit beats */
    double least_gain;   /* the share of its error by which the present fit must be beaten */
} Corrector;

typedef enum {
    CORRECTION_NONE, /* the fit was the best already */
    CORRECTION_MADE,
    CORRECTION_UNFINISHED, /* it is better, but perhaps not the best; the level is as it was */
    CORRECTION_IMPOSSIBLE  /* no fit was found that keeps the pins and the edges */
} Correction;

/* Unknowns that are all 0 mean that there is no fit yet. */
Correction correct(Exchange *exchange, Corrector corrector);

#endif
