/* Computes an expression at up to GRADE_SIZE inputs, node by node, in doubles with bounds. That
 * gives some 45 bits whatever the inputs are. A caller that knows a node better may give its values
 * instead. Each thread needs its own. */
#ifndef ULPSCOPE_EVALUATION_MODEL_POINTWISE_H
#define ULPSCOPE_EVALUATION_MODEL_POINTWISE_H

#include "base/number/line.h"
#include "evaluation/model/outer.h"

/* An expression that needs more nodes than this is left to other methods. */
enum { MOST_POINTWISE_NODES = 256 };

/* The pointers are NULL until a node is first needed. */
typedef struct {
    Balls *room;
    const Balls *values; /* on this line, once they are known */
    Outer *outer;        /* for a function or a power */
} PointwiseNode;

typedef struct {
    const Expr *expr;
    const Numerics *numerics;
    const Kernels *kernels;
    size_t kept_binades; /* see outer_new */
    Line line;
    PointwiseNode *nodes;
    Outer *logarithm; /* these two make a power of which both operands vary */
    Outer *exponential;
    Balls *work;
} Pointwise;

/* The expression is simplified. */
void pointwise_init(Pointwise *pointwise, const Expr *expr, const Numerics *numerics,
                    const Kernels *kernels);
void pointwise_clear(Pointwise *pointwise);

bool suits_pointwise(const Expr *expr);

/* Starts on a line with steps of 0 or 1. All values of the line before are lost. */
void pointwise_begin(Pointwise *pointwise, const Line *line);

/* Returns the place for a node's values, which the caller fills. Its operands are not computed. */
Balls *pointwise_give(Pointwise *pointwise, NodeId id);

const Balls *pointwise_values(Pointwise *pointwise, NodeId id);

/* Starts on a line, and returns the values of the whole expression. */
const Balls *pointwise_expand(Pointwise *pointwise, const Line *line);

#endif
