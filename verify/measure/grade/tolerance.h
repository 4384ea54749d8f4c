/* The value of a varying limit: on a chunk as a line, and at each input as a ball. One for each
 * limit and thread. */
#ifndef ULPSCOPE_MEASURE_GRADE_TOLERANCE_H
#define ULPSCOPE_MEASURE_GRADE_TOLERANCE_H

#include "evaluation/model/composite.h"
#include "measure/chunk.h"
#include "measure/grade/affine.h"
#include "measure/judge.h"

/* What is known of one node on a chunk. */
typedef struct {
    Affine line;
    Bounds share; /* of |reference|, at each input; infinite where nothing is known */
} Course;

typedef struct {
    const Limit *limit;
    const Numerics *numerics;
    Evaluator evaluator;
    Block enclosed;  /* the inputs that the evaluator has last had */
    bool *is_needed; /* for each node */
    Course *courses;
    Composite composite;
    bool has_composite; /* for its block */
    Balls *balls;
    /* On the last chunk of a block: */
    Course course;
    Bounds bounds;
    bool has_moved; /* only chunks of blocks move it; those of lines never do */
} Tolerance;

/* One for each limit of the plan. */
Tolerance *tolerances_new(const Plan *plan, const Kernels *kernels);
void tolerances_free(Tolerance *tolerances, const Plan *plan);

/* The chunk lies in a modelled block. `reference` may have a made-up tail. */
void tolerances_move(Tolerance *tolerances, const Plan *plan, const Chunk *chunk, Affine reference);

/* Encloses any limit on the last chunk. */
static inline Bounds limit_bounds(const Tolerance *tolerances, const Plan *plan, size_t which) {
    return plan->limits[which].varies ? tolerances[which].bounds : plan->limits[which].bounds;
}

/* Whether an absolute limit holds wherever the relative error is at most this. */
static inline bool holds_by_share(const Tolerance *tolerances, const Plan *plan, size_t which,
                                  double relative) {
    const Limit *limit = &plan->limits[which];
    return limit->varies && limit->metric == METRIC_ABS &&
           relative + NEGLIGIBLE_ERROR <= tolerances[which].course.share.low;
}

/* For a result of 0, whose error is the reference, however small; but not 0. */
Answer zero_breaks(const Tolerance *tolerances, const Plan *plan, size_t which);

/* Returns the limit at up to GRADE_SIZE inputs, until the next call. In a block they are a part of
 * the last chunk, and cross no multiple of GRADE_SIZE. */
const Balls *tolerance_expand(Tolerance *tolerance, const Chunk *chunk, ReferenceArrays references);

/* Takes the ends of a limit's value. The margin keeps a made-up tail from deciding anything. */
static inline Bounds tolerance_between(Bounds range, double margin) {
    return (Bounds){greater(range.low - margin, 0), range.high <= 0 ? 0 : range.high + margin};
}

#endif
