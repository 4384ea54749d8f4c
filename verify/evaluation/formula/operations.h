/* The operations and the constants of a formula. */
#ifndef ULPSCOPE_EVALUATION_FORMULA_OPERATIONS_H
#define ULPSCOPE_EVALUATION_FORMULA_OPERATIONS_H

#include "base/number/numerics.h"
#include "calculus/expr/expr.h"

typedef struct {
    int additions;
    int multiplications;
    int fused;
    int divisions;
    int roots;
    int others;  /* abs, min, a comparison and so on; a change of sign is free */
    int lookups; /* These are among the others too. */
} OperationCounts;

OperationCounts count_operations(const Expr *expr, NodeId root);
int total_operations(OperationCounts counts);

/* These take about as long as so many multiplications. docs/fit.md gives the reasons. */
enum { DIVISION_WEIGHT = 4, LOOKUP_WEIGHT = 6 };

/* Returns the total with those weights. A square root counts as a division. */
int weighted_operations(OperationCounts counts);

/* A part without x, as the arithmetic has it. */
double formula_constant(const Numerics *numerics, const Expr *expr, NodeId id);

typedef double Step(double value);

/* Returns the function that a call of floor, rint or their kin is in this mode. */
Step *step_of(const Node *node, Rounding rounding);

#endif
