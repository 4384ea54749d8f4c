/* Proves upper bounds on the error of what the machine returns for a formula of one argument, with
 * all its roundings, by branch and bound over the inputs. */
#ifndef ULPSCOPE_PROOF_ROUNDING_UPPER_H
#define ULPSCOPE_PROOF_ROUNDING_UPPER_H

#include "measure/sweep/sweep.h"

enum { WORST_BOXES = 16 };

typedef struct {
    double bounds[METRIC_COUNT]; /* infinite if none was found within the limit on work */
    bool holds[MAX_LIMITS];      /* the limit is proved, and no special under it mismatches */
    /* For each metric and each unproved limit, the inputs that have its largest bounds. */
    Stretch worst_boxes[(METRIC_COUNT + MAX_LIMITS) * WORST_BOXES];
    size_t worst_box_count;
} Uppers;

static inline bool can_prove_uppers(const Spec *spec) {
    return spec_has_formula(spec) && spec->numerics.arity == 1 &&
           type_is_floating(&spec->numerics.result);
}

/* `found` are errors that are known to occur, so no bound is pressed below them. An `effort` of 1
 * is a few seconds at most. With `patient`, which may be NULL, a limit that only lacks work gets
 * some minutes more. */
Uppers prove_uppers(const Plan *plan, const double *found, double effort,
                    const SweepOptions *patient);

#endif
