/* Reads an expression as a function of one of its nodes, and a line as its two numbers. */
#ifndef ULPSCOPE_CALCULUS_REWRITE_AFFINE_H
#define ULPSCOPE_CALCULUS_REWRITE_AFFINE_H

#include "calculus/expr/expr.h"
#include "calculus/functions/arb.h"

/* Sets the value at 0 and the slope of a node that is linear in x. False for any other. */
bool enclose_line(arb_t start, arb_t slope, const Expr *expr, NodeId line, slong precision);

/* Returns the expression with x in place of the node, and y in place of any other x. */
Expr around_node(const Expr *expr, NodeId node);

#endif
