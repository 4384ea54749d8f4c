/* Any smooth function of numbers with bounds, as in exp(sin(x)). The doubles are divided into
 * segments, each of which gets a Taylor polynomial when it is first met. */
#ifndef ULPSCOPE_EVALUATION_MODEL_OUTER_H
#define ULPSCOPE_EVALUATION_MODEL_OUTER_H

#include "calculus/enclose/series.h"
#include "evaluation/kernel/kernels.h"

enum { SEGMENT_TERMS = 9 };

/* Its variable runs from -1 to 1. */
typedef struct {
    uint64_t key; /* 1 more than the first bits of its numbers */
    double terms[SEGMENT_TERMS];
    double bound; /* infinite if the function is not smooth there */
    double steepness;
} Segment;

typedef struct {
    Expr function;
    Series series;
    Segment *segments; /* those met last */
    size_t segment_count;
} Outer;

/* Takes over the expression. It keeps the segments of this many binades of each sign, a power of
 * two. */
Outer *outer_new(Expr function, size_t binades);
/* The same for a node of an expression, as a function of its one operand that is no constant. */
Outer *outer_of_node(const Expr *expr, const Node *node, size_t binades);
void outer_free(Outer *outer);
void outer_apply(Outer *outer, const Balls *arguments, Balls *result);

#endif
