/* Rewrites an expression for one interval of x, so that nothing huge is divided by something huge
 * and nothing tiny is the difference of two larger things. The largest term of each sum is taken
 * out of it: for a large x, log(exp(x) - 1) becomes x + log1p(-exp(-x)). */
#ifndef ULPSCOPE_CALCULUS_REWRITE_DOMINANT_H
#define ULPSCOPE_CALCULUS_REWRITE_DOMINANT_H

#include "calculus/expr/expr.h"

/* The expression is simplified, and the ends are finite. The result has the same value throughout,
 * apart from the sign of a zero. It is empty if some part may be infinite or NaN in places. */
Expr dominant_form(const Expr *source, double low, double high, mpfr_prec_t precision);

/* The sign that this form shows the expression to have throughout, or 0. */
int dominant_side(const Expr *source, double low, double high, mpfr_prec_t precision);

#endif
