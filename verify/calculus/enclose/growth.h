/* Bounds of the form |f| <= size t^order for 0 < t <= reach <= 1. They pass what has no Taylor
 * series at t = 0, such as t log t and t^2.4. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_GROWTH_H
#define ULPSCOPE_CALCULUS_ENCLOSE_GROWTH_H

#include "calculus/expr/expr.h"

/* The size is rounded up, and infinite if nothing is known. */
typedef struct {
    double order; /* a multiple of 2^-20, so that sums are exact */
    double size;
    double least; /* unless it is 0: f/t^order has this sign, and at least this size */
} Growth;

/* Derives a node's growth from that of its operands. */
Growth growth_of(const Expr *expr, const Node *node, Growth a, Growth b, double reach);

/* At least |f|, for an order that is not negative. */
double growth_bound(Growth growth, double reach);

#endif
