/* The sign of an expression at one point, where precision alone cannot find it: exp(x)/(1 + exp(x))
 * is below 1 by less than 2^-14000 at x = 10000, and x + 0.1 - x is exactly 0.1. */
#ifndef ULPSCOPE_CALCULUS_REWRITE_SIGN_H
#define ULPSCOPE_CALCULUS_REWRITE_SIGN_H

#include "calculus/rewrite/fraction.h"

typedef struct {
    Sign sign;
    /* If the sign is unknown: some part is so large or so small that the value may well be no zero,
     * however near to one it seems. */
    bool has_extreme_part;
} PointSign;

/* For a finite x, at which the expression has a finite value. It need not be simplified. */
PointSign sign_at(const Expr *expr, NodeId root, double x, slong precision);

#endif
