/* Searches the float32 coefficients near the real ones for the least float32 error. */
#ifndef ULPSCOPE_FIT_TUNE_H
#define ULPSCOPE_FIT_TUNE_H

#include "fit/definition.h"

typedef struct {
    double rounded_error; /* of the real coefficients, each rounded to nearest */
    double tuned_error;
} Tuning;

/* Leaves in the draft the best that an exhaustive sweep has confirmed, plain rounding among them.
 * Meeting the requirements comes before a small error. */
bool tune(Draft *draft, const Solution *solution, const SweepOptions *options, Tuning *tuning,
          Error *error);

#endif
