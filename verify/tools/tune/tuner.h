/* Searches the values near those of some constants for the least machine error. */
#ifndef ULPSCOPE_TOOLS_TUNE_TUNER_H
#define ULPSCOPE_TOOLS_TUNE_TUNER_H

#include "tools/tune/task.h"

typedef struct {
    double rounded_error; /* at the start */
    double tuned_error;
    bool passes; /* It meets the requirements, and no special mismatches. */
} Tuning;

/* Takes values of the arithmetic, and leaves the best that a sweep, or else a search and a proof,
 * has confirmed, those among them. Meeting the requirements comes before a small error. */
bool tune_values(const TuneTask *task, double *values, Tuning *tuning, Error *error);

#endif
