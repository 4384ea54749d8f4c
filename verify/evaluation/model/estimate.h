/* Computes an expression at one input, most often in some tens of nanoseconds. It has no bound, so
 * it only chooses inputs for the judge, and no figure comes from it. Each thread needs its own. */
#ifndef ULPSCOPE_EVALUATION_MODEL_ESTIMATE_H
#define ULPSCOPE_EVALUATION_MODEL_ESTIMATE_H

#include "definition/spec.h"
#include "evaluation/model/double_double.h"

typedef struct EstimatedNode EstimatedNode;

typedef struct {
    const Expr *expr;
    NodeId root;
    /* It has a dozen bits more than a double, and does not trust the C library, which may be the
     * code under test. Otherwise it calls that, and is quicker. */
    bool is_wide;
    EstimatedNode *nodes;
    double work; /* of one estimate; see work.h */
    uint64_t pass;
    Input input;
    bool is_perturbed;
    bool has_overflowed;
} Estimator;

void estimator_init(Estimator *estimator, const Expr *expr, bool is_wide);
void estimator_init_reference(Estimator *estimator, const Spec *spec, bool is_wide);
void estimator_clear(Estimator *estimator);

DoubleDouble estimate(Estimator *estimator, Input input);

/* Guesses how far an estimate is off, by computing it again with other roundings. That is infinite
 * if a part of it has overflowed, or if only one of the two is a number. */
double estimate_doubt(Estimator *estimator, Input input, DoubleDouble value);

#endif
