/* The interval of x in strata, for the averages. An error above its stratum's cap is added one by
 * one, as the sweep meets it; a sample stands for the others. */
#ifndef ULPSCOPE_MEASURE_AVERAGE_STRATA_H
#define ULPSCOPE_MEASURE_AVERAGE_STRATA_H

#include "measure/average/accumulator.h"
#include "measure/tally.h"

/* A sweep of up to this many inputs needs no sample. */
enum { MOST_UNSAMPLED = 1 << 17 };

typedef struct {
    Stretch inputs;      /* of x, within an even stretch */
    double cap;          /* NO_CAP makes it whole */
    bool is_oscillatory; /* the models of lines fit only a few neighbours */
} Stratum;

typedef struct {
    Stratum *all; /* NULL if no average is taken */
    size_t count;
    bool has_tallied_correct; /* the sweep's own count of correct results serves */
} Strata;

/* Each is whole. The caller frees them. */
Strata strata_for(const Plan *plan, bool is_exhaustive);

/* In proportion to the chance that a uniform x, or y, is rounded to one of these. Fixed point and
 * integers have the same for each value. */
Scaled weight_of(const Plan *plan, Variable variable, Stretch inputs);

/* For a line with a step of 1 that the tally has. False on a fault. */
bool strata_add_line(const Strata *strata, Accumulator *accumulator, const Tally *tally,
                     const Line *line, Moments *moments);

/* This serves `has_tallied_correct`, and takes inputs of one binade. */
void strata_add_correct(const Plan *plan, Stretch inputs, uint64_t correct, Moments *moments);

#endif
