#include "evaluation/formula/operations.h"

#include "calculus/enclose/constant.h"

static void count_operation(OperationCounts *counts, const Node *node) {
    int *const of_cost[] = {[COST_FREE] = NULL,
                            [COST_ADDITION] = &counts->additions,
                            [COST_MULTIPLICATION] = &counts->multiplications,
                            [COST_FUSED] = &counts->fused,
                            [COST_DIVISION] = &counts->divisions,
                            [COST_OTHER] =
                                node_is_call(node, "sqrt") ? &counts->roots : &counts->others};
    int *count = of_cost[operation_traits(node->operation)->cost];
    if (count != NULL)
        *count += node->operation == OP_WHOLE_POWER ? node->exponent - 1 : 1;
    counts->lookups += node->operation == OP_TABLE;
}

OperationCounts count_operations(const Expr *expr, NodeId root) {
    OperationCounts counts = {0};
    bool *needed = expr_needed(expr, root);
    for (NodeId id = 0; id <= root; id++)
        if (needed[id] && expr->nodes[id].has_x)
            count_operation(&counts, &expr->nodes[id]);
    free(needed);
    return counts;
}

int total_operations(OperationCounts counts) {
    return counts.additions + counts.multiplications + counts.fused + counts.divisions +
           counts.roots + counts.others;
}

int weighted_operations(OperationCounts counts) {
    return total_operations(counts) + (DIVISION_WEIGHT - 1) * (counts.divisions + counts.roots) +
           (LOOKUP_WEIGHT - 1) * counts.lookups;
}

/* In float32 it is the processor that flushes. */
double formula_constant(const Numerics *numerics, const Expr *expr, NodeId id) {
    const double value = constant_round(expr, id, &numerics->arithmetic, ROUND_NEAREST).value;
    if (value == 0 && type_is_floating(&numerics->arithmetic) && constant_is_minus_zero(expr, id))
        return -0.0;
    return !is_float32_throughout(numerics) && is_flushed(numerics, &numerics->arithmetic, value)
               ? copysign(0, value)
               : value;
}

Step *step_of(const Node *node, Rounding rounding) {
    static Step *const by_mode[ROUNDING_COUNT] = {
        [ROUND_NEAREST] = rint, [ROUND_ZERO] = trunc, [ROUND_UP] = ceil, [ROUND_DOWN] = floor};
    return node_is_call(node, "rint")    ? by_mode[rounding]
           : node_is_call(node, "floor") ? floor
           : node_is_call(node, "ceil")  ? ceil
           : node_is_call(node, "round") ? round
                                         : trunc;
}
