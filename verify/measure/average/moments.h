/* The sums behind the average errors, each over inputs times their weights. They are exact, so they
 * merge associatively. docs/exactness.md#averages has the method. */
#ifndef ULPSCOPE_MEASURE_AVERAGE_MOMENTS_H
#define ULPSCOPE_MEASURE_AVERAGE_MOMENTS_H

#include "base/util/scaled.h"

#include <stdint.h>
#include <stdio.h>

#include <gmp.h>

typedef enum {
    SUM_FINITE, /* of 1 for each input that has an error */
    SUM_ERROR,
    SUM_SIZE,
    SUM_SQUARE,
    SUM_CORRECT,      /* of 1 for each that is correctly rounded */
    SUM_SQUARE_BOUND, /* the most that SUM_SQUARE is off, for the inputs that it has */
    SUM_EXCEPTED,     /* of 1 for each that `except` leaves out */
    SUM_COUNT
} Sum;

enum {
    MOMENT_SURE = 0,                 /* each Sum, of the inputs that were added one by one */
    MOMENT_SAMPLED = SUM_COUNT,      /* each Sum for all others, by the sample */
    MOMENT_VARIANCE = 2 * SUM_COUNT, /* of each of those */
    MOMENT_WEIGHT = 3 * SUM_COUNT,   /* of all inputs; 0 if no average was taken */
    MOMENT_SAMPLED_WEIGHT,           /* of the strata that are not whole */
    MOMENT_SAMPLED_CAP,              /* of those, each times the square of its cap */
    MOMENT_COUNT
};

typedef struct {
    mpq_t values[MOMENT_COUNT];
} Moments;

/* All 0. */
Moments *moments_new(void);
void moments_free(Moments *moments);
void moments_merge(Moments *into, const Moments *from);

/* The value is finite. */
void moment_add(Moments *moments, int which, Scaled value);
Scaled moment_value(const Moments *moments, int which);

#endif
