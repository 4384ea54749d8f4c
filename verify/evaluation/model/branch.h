/* The reference as it is on some block, with all that is needed to model it there. */
#ifndef ULPSCOPE_EVALUATION_MODEL_BRANCH_H
#define ULPSCOPE_EVALUATION_MODEL_BRANCH_H

#include "evaluation/model/composite.h"
#include "evaluation/model/linear.h"
#include "evaluation/model/taylor.h"

typedef struct {
    Expr expr;
    Evaluator evaluator;
    TaylorBuilder builder;
    Periods periods;
    Composite composite;
    Linear linear;
} Branch;

/* One block goes through up to nine, and the next is likely to need the same. */
enum { KEPT_BRANCHES = 12 };

typedef struct {
    const Numerics *numerics;
    const Kernels *kernels;
    const PartModeller *modeller;
    Branch *whole;
    Branch *kept[KEPT_BRANCHES]; /* from the last used on; NULL past the last */
} Branches;

/* These take over the expression. */
void branches_init(Branches *branches, Expr whole, const Numerics *numerics, const Kernels *kernels,
                   const PartModeller *modeller);
Branch *branch_for(Branches *branches, Expr expr);

void branches_clear(Branches *branches);

#endif
