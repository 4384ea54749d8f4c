#include "evaluation/model/branch.h"

#include "base/util/memory.h"

static Branch *new_branch(const Branches *branches, Expr expr) {
    Branch *branch = allocate(1, sizeof(Branch));
    branch->expr = expr;
    evaluator_init(&branch->evaluator, &branch->expr);
    taylor_builder_init(&branch->builder, &branch->expr, least_overflow(branches->numerics));
    periods_init(&branch->periods, &branch->expr);
    composite_init(&branch->composite, &branch->expr, branches->numerics, branches->kernels,
                   branches->modeller);
    branch->linear = linear_form(&branch->evaluator);
    return branch;
}

static void free_branch(Branch *branch) {
    if (branch == NULL)
        return;
    composite_clear(&branch->composite);
    periods_clear(&branch->periods);
    taylor_builder_clear(&branch->builder);
    evaluator_clear(&branch->evaluator);
    expr_clear(&branch->expr);
    free(branch);
}

void branches_init(Branches *branches, Expr whole, const Numerics *numerics, const Kernels *kernels,
                   const PartModeller *modeller) {
    *branches = (Branches){.numerics = numerics, .kernels = kernels, .modeller = modeller};
    branches->whole = new_branch(branches, whole);
}

void branches_clear(Branches *branches) {
    free_branch(branches->whole);
    for (size_t i = 0; i < KEPT_BRANCHES; i++)
        free_branch(branches->kept[i]);
}

Branch *branch_for(Branches *branches, Expr expr) {
    if (expr_equals(&expr, &branches->whole->expr)) {
        expr_clear(&expr);
        return branches->whole;
    }
    Branch **kept = branches->kept;
    size_t place = 0;
    while (place + 1 < KEPT_BRANCHES && kept[place] != NULL &&
           !expr_equals(&expr, &kept[place]->expr))
        place++;
    Branch *branch = kept[place];
    if (branch != NULL && expr_equals(&expr, &branch->expr)) {
        expr_clear(&expr);
    } else {
        free_branch(branch);
        branch = new_branch(branches, expr);
    }
    for (; place > 0; place--)
        kept[place] = kept[place - 1];
    return kept[0] = branch;
}
