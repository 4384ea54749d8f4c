/* Bounds the error of what the machine returns on a box: inputs within one even stretch. */
#ifndef ULPSCOPE_PROOF_ROUNDING_BOX_BOUND_H
#define ULPSCOPE_PROOF_ROUNDING_BOX_BOUND_H

#include "calculus/enclose/enclosed_series.h"
#include "proof/rounding/machine.h"

typedef struct {
    double errors[METRIC_COUNT]; /* of the inputs that have one; infinite where none is known */
    bool may_mismatch;
    bool is_smooth;  /* the bound is from a Taylor model, so it settles as the box shrinks */
    double oversize; /* where the reference is tiny, a relative limit of this much holds */
} BoxBound;

typedef struct {
    const Numerics *numerics;
    Machine machine;
    Evaluator evaluator;
    Series series[EXPANSIONS];
    Interval reference;
    arb_ptr gaps[EXPANSIONS]; /* the ideal less the reference */
    arb_ptr ratios[EXPANSIONS];
} BoxBounder;

void box_bounder_init(BoxBounder *bounder, const Spec *spec);
void box_bounder_clear(BoxBounder *bounder);

/* The inputs are finite, and not 0. */
BoxBound bound_box(BoxBounder *bounder, Bounds inputs);

#endif
