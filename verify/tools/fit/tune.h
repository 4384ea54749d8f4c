/* Searches the floats near the real coefficients for the least machine error. */
#ifndef ULPSCOPE_TOOLS_FIT_TUNE_H
#define ULPSCOPE_TOOLS_FIT_TUNE_H

#include "tools/fit/errors.h"

typedef enum { TUNE_NOT, TUNE_BRIEFLY, TUNE_FULLY } Thoroughness;

typedef struct {
    double rounded_error; /* of the real coefficients, each rounded to nearest */
    double tuned_error;
} Tuning;

/* Leaves in the draft of each piece the best that a sweep, or for float64 a search and a proof, has
 * confirmed, plain rounding among them. Meeting the requirements comes before a small error. */
bool tune(Draft *drafts, const Solution *solutions, size_t count, const SweepOptions *options,
          Thoroughness thoroughness, Tuning *tuning, Error *error);

#endif
