/* Rewrites an expression into a form that cancels less and whose exact values can be recognised.
 * Everything that evaluates in real arithmetic takes this form. */
#ifndef ULPSCOPE_CALCULUS_EXPR_SIMPLIFY_H
#define ULPSCOPE_CALCULUS_EXPR_SIMPLIFY_H

#include "calculus/expr/expr.h"

/* Where the result must equal the expression as written. */
typedef enum {
    ON_REALS, /* wherever all its parts are finite real numbers, which have one zero */
    ON_FLOATS /* also at -0, infinities and NaN, by the rules of IEEE 754 */
} Scope;

/* The result has none of the operations from OP_FMA to OP_SIGNIFICAND. It has whole indices, and
 * its value in its last node. */
Expr simplify(const Expr *source, NodeId root, Scope scope);

#endif
