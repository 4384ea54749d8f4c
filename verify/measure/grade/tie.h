/* Decides without MPFR an error that equals a rational limit, or all but equals it. Very many can:
 * x/3 is off by a third of an ULP at two inputs in three. */
#ifndef ULPSCOPE_MEASURE_GRADE_TIE_H
#define ULPSCOPE_MEASURE_GRADE_TIE_H

#include "evaluation/model/model.h"
#include "measure/chunk.h"
#include "measure/judge.h"

/* Bounds that decide the chunk as the limit's own do. They are higher if no error can lie just
 * above it. The model may be NULL. */
Bounds off_ties(const Limit *limit, Bounds bounds, const Model *model, const Chunk *chunk);

typedef struct {
    double x;
    double result;
    double head; /* the reference, as in References */
    double tail;
    double bound;
    double ulp;
} Tie;

/* For an input that has this kind of error. `linear` is the reference's, or has no denominator. */
Answer tie_breaks(const Limit *limit, const Tie *tie, const Linear *linear);

#endif
