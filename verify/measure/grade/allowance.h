/* The value of a varying limit: on a piece as a line, and at each input as a ball. One for each
 * limit and thread. */
#ifndef ULPSCOPE_MEASURE_GRADE_ALLOWANCE_H
#define ULPSCOPE_MEASURE_GRADE_ALLOWANCE_H

#include "evaluation/model/composite.h"
#include "measure/grade/affine.h"
#include "measure/judge.h"
#include "measure/piece.h"

/* What is known of one node on a piece. */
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
    /* On the last piece of a block: */
    Course course;
    Bounds bounds;
} Allowance;

/* One for each limit of the plan. */
Allowance *allowances_new(const Plan *plan, const Kernels *kernels);
void allowances_free(Allowance *allowances, const Plan *plan);

/* For a piece of a modelled block. `reference` may have a made-up tail. */
void allowances_move(Allowance *allowances, const Plan *plan, const Piece *piece, Affine reference);

/* On the last piece, and for any limit. */
static inline Bounds limit_bounds(const Allowance *allowances, const Plan *plan, size_t which) {
    return plan->limits[which].varies ? allowances[which].bounds : plan->limits[which].bounds;
}

/* Whether an absolute limit holds wherever the relative error is at most this. */
static inline bool holds_by_share(const Allowance *allowances, const Plan *plan, size_t which,
                                  double relative) {
    const Limit *limit = &plan->limits[which];
    return limit->varies && limit->metric == METRIC_ABS &&
           relative + NEGLIGIBLE_ERROR <= allowances[which].course.share.low;
}

/* For a result of 0, whose error is the reference, however small; but not 0. */
Answer zero_breaks(const Allowance *allowances, const Plan *plan, size_t which);

/* Returns the limit at up to GRADE_SIZE inputs, until the next call. In a block they are a part of
 * the last piece, and cross no multiple of GRADE_SIZE. */
const Balls *allowance_expand(Allowance *allowance, const Piece *piece, ReferenceArrays references);

/* Takes the ends of a limit's value. The margin keeps a made-up tail from deciding anything. */
static inline Bounds allowance_between(Bounds range, double margin) {
    return (Bounds){greater(range.low - margin, 0), range.high <= 0 ? 0 : range.high + margin};
}

#endif
