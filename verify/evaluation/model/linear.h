/* A reference (p x + r)/q with whole p, r and q, such as 0.7*x, is exactly a float or a midpoint at
 * many inputs, which no bound can show. But it is a multiple of a small fraction, so if it is
 * nearer to a double than that fraction, it is that double. */
#ifndef ULPSCOPE_EVALUATION_MODEL_LINEAR_H
#define ULPSCOPE_EVALUATION_MODEL_LINEAR_H

#include "calculus/enclose/evaluator.h"
#include "evaluation/kernel/kernels.h"

typedef struct {
    double slope; /* p and r; NaN if no double holds it */
    double offset;
    double denominator; /* q; 0 if the reference is not of this form, or q is too large to help */
} Linear;

Linear linear_form(Evaluator *evaluator);

/* Gives such references a tail and a bound of 0. The inputs are multiples of `spacing`. */
void linear_snap(References *references, size_t count, double denominator, double spacing);

#endif
