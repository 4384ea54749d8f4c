/* Tunes the coefficients of a draft, starting from the real ones. */
#ifndef ULPSCOPE_TOOLS_FIT_TUNE_H
#define ULPSCOPE_TOOLS_FIT_TUNE_H

#include "tools/fit/errors.h"
#include "tools/tune/tuner.h"

/* Leaves in the draft of each piece the best that a sweep, or for float64 a search and a proof, has
 * confirmed, plain rounding among them. Meeting the requirements comes before a small error. */
bool tune(Draft *drafts, const Solution *solutions, size_t count, const SweepOptions *options,
          Thoroughness thoroughness, Tuning *tuning, Error *error);

#endif
