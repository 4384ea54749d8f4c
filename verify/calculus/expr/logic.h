/* Builds conditions and tables, with the meaning that they have in C. */
#ifndef ULPSCOPE_CALCULUS_EXPR_LOGIC_H
#define ULPSCOPE_CALCULUS_EXPR_LOGIC_H

#include "calculus/expr/expr.h"

/* Any number but 0 is true, and so is a NaN. */
NodeId expr_truth(Expr *expr, NodeId a);
NodeId expr_not(Expr *expr, NodeId a);
NodeId expr_and(Expr *expr, NodeId a, NodeId b);
NodeId expr_or(Expr *expr, NodeId a, NodeId b);

/* The index is cut to a whole number, as by a cast. The values may have x. */
NodeId expr_table(Expr *expr, NodeId index, const NodeId *values, size_t count);

/* A truth: whether computing the root, without the branches that it does not take, looks outside a
 * table. */
NodeId expr_leaves_table(Expr *expr, NodeId root);

#endif
