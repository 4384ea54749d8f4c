#include "candidate/operations.h"

#include "base/invariant.h"
#include "real/constant.h"

static void count_operation(OperationCounts *counts, const Node *node) {
    switch (node->operation) {
    case OP_ADD:
    case OP_SUBTRACT:
        counts->additions++;
        break;
    case OP_MULTIPLY:
        counts->multiplications++;
        break;
    case OP_WHOLE_POWER:
        counts->multiplications += node->exponent - 1;
        break;
    case OP_FMA:
        counts->fused++;
        break;
    case OP_DIVIDE:
        counts->divisions++;
        break;
    case OP_CALL:
        (*(node_is_call(node, "sqrt") ? &counts->roots : &counts->others))++;
        break;
    case OP_ABS:
    case OP_MIN:
    case OP_MAX:
    case OP_COPYSIGN:
    case OP_LDEXP:
    case OP_COMPARE:
    case OP_SELECT:
    case OP_TABLE:
        counts->others++;
        break;
    case OP_X:
    case OP_Y:
    case OP_NEGATE:
        break;
    case OP_RATIONAL:
    case OP_PI:
    case OP_POWER:
    case OP_ENTRY:
        UNREACHABLE("a formula has no such operation on x");
    }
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

/* In float32 it is the processor that flushes. */
double formula_constant(const Numerics *numerics, const Expr *expr, NodeId id) {
    const double value = constant_round(expr, id, &numerics->arithmetic, ROUND_NEAREST).value;
    if (value == 0 && type_is_floating(&numerics->arithmetic) && constant_is_minus_zero(expr, id))
        return -0.0;
    return !is_float32_throughout(numerics) && is_flushed(numerics, &numerics->arithmetic, value)
               ? copysign(0, value)
               : value;
}
