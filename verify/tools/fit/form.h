/* The expressions that a user may give a fit besides the reference: a form around the polynomial,
 * and a weight on the error. */
#ifndef ULPSCOPE_TOOLS_FIT_FORM_H
#define ULPSCOPE_TOOLS_FIT_FORM_H

#include "calculus/enclose/evaluator.h"
#include "result/gaps.h"

#define POLYNOMIAL_NAME "P"

/* base + scale P. */
typedef struct {
    char *text;
    Expr base; /* these are simplified */
    Expr scale;
} Form;

/* It must not be moved. */
typedef struct {
    char *text; /* with its limits */
    Expr expr;  /* simplified */
    Gaps gaps;
    Evaluator evaluator;
} Weight;

/* Each takes the interval and the types from the Spec. Clear them whatever the outcome. */
bool form_read(Form *form, const Spec *spec, const char *text, Error *error);
void form_clear(Form *form);
bool weight_read(Weight *weight, const Spec *spec, const char *text, Error *error);
void weight_clear(Weight *weight);

/* Good enough to steer by. 1 for NULL. */
double weight_at(Weight *weight, double x);

/* The reference, with its limit at each input where it is 0/0: x == 0 ? 1 : sin(x)/x. The caller
 * frees it. */
char *reference_with_limits(const Spec *spec);

#endif
