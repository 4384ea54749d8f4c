/* Computes an expression at one input with the C library, in some tens of nanoseconds. It has no
 * bound, so it only chooses inputs for the judge, and no figure comes from it. Each thread needs
 * its own. */
#ifndef ULPSCOPE_EVALUATION_MODEL_ESTIMATE_H
#define ULPSCOPE_EVALUATION_MODEL_ESTIMATE_H

#include "definition/spec.h"

typedef struct EstimatedNode EstimatedNode;

typedef struct {
    const Expr *expr;
    NodeId root;
    bool is_wide; /* it calls the functions of long double, and else those of double */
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

long double estimate(Estimator *estimator, Input input);

/* Guesses how far an estimate is off, by computing it again with other roundings. That is infinite
 * if a part of it has overflowed, or if only one of the two is a number. */
long double estimate_doubt(Estimator *estimator, Input input, long double value);

#endif
