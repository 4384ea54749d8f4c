/* One operation of an expression, on numbers with bounds. */
#ifndef ULPSCOPE_EVALUATION_MODEL_BALL_OPERATIONS_H
#define ULPSCOPE_EVALUATION_MODEL_BALL_OPERATIONS_H

#include "calculus/expr/expr.h"
#include "evaluation/kernel/kernels.h"

/* Room for the values of a node, with them if it is a constant or the entries of a table. The
 * caller frees it. */
Balls *balls_new(const Expr *expr, NodeId id);

/* Sets the balls from `first` on to value, value + step and so on. */
void balls_fill(Balls *balls, size_t first, double value, double step, double bound);

/* Puts references at an offset. A made-up tail is covered too. */
void balls_set(Balls *balls, size_t offset, ReferenceArrays references, size_t count);

ReferenceArrays balls_as_references(const Balls *balls);

/* For anything but a leaf, a smooth function and OP_POWER. The entries of a table come as one row
 * of balls, over as many Balls as they need. `work` has room for two. */
void apply_to_balls(const Kernels *kernels, const Expr *expr, const Node *node,
                    const Balls *const *operands, Balls *work, Balls *result);

#endif
