/* Counts the broken limits of a chunk from the errors that screen_errors.c finds. */
#ifndef ULPSCOPE_MEASURE_FILTER_SCREEN_LIMITS_H
#define ULPSCOPE_MEASURE_FILTER_SCREEN_LIMITS_H

#include "measure/filter/screen_errors.h"

typedef struct {
    size_t count;
    Threshold threshold; /* for a count that is not all */
    Bounds factor;       /* the greatest */
} Breaches;

/* Fills in the breaches of each limit. False if an error is too near one to tell. */
bool find_breaches(Screening *work, const Tally *tally, const Summary *summary, Breaches *breaches);

void add_breaches(const Plan *plan, const Chunk *chunk, const Breaches *breaches, Tally *tally,
                  Summary *summary);

#endif
