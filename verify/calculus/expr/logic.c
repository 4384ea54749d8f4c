#include "calculus/expr/logic.h"

#include "base/util/memory.h"

NodeId expr_truth(Expr *expr, NodeId a) {
    return expr->nodes[a].is_truth
               ? a
               : expr_compare(expr, ANY_ORDER - IS_EQUAL, a, expr_integer(expr, 0));
}

NodeId expr_not(Expr *expr, NodeId a) {
    const Node node = expr->nodes[a];
    return node.operation == OP_COMPARE
               ? expr_compare(expr, ANY_ORDER - node.relation, node.operands[0], node.operands[1])
               : expr_compare(expr, IS_EQUAL, a, expr_integer(expr, 0));
}

NodeId expr_and(Expr *expr, NodeId a, NodeId b) {
    const NodeId first = expr_truth(expr, a);
    const NodeId second = expr_truth(expr, b);
    return expr_select(expr, first, second, expr_integer(expr, 0));
}

NodeId expr_or(Expr *expr, NodeId a, NodeId b) {
    const NodeId first = expr_truth(expr, a);
    const NodeId second = expr_truth(expr, b);
    return expr_select(expr, first, expr_integer(expr, 1), second);
}

static NodeId select_between(Expr *expr, NodeId index, const NodeId *values, int first, int end) {
    const int middle = (first + end) / 2;
    if (middle == first)
        return values[first];
    const NodeId is_low = expr_compare(expr, IS_BELOW, index, expr_integer(expr, middle));
    const NodeId low = select_between(expr, index, values, first, middle);
    return expr_select(expr, is_low, low, select_between(expr, index, values, middle, end));
}

/* Values with x are chosen by conditions, on an index that a table of whole numbers has checked.
 * That is NaN where it is outside. */
NodeId expr_table(Expr *expr, NodeId index, const NodeId *values, size_t count) {
    bool has_x = false;
    for (size_t i = 0; i < count; i++)
        has_x |= expr->nodes[values[i]].has_x;
    if (!has_x)
        return expr_constant_table(expr, index, values, count);
    NodeId *wholes = allocate(count, sizeof(NodeId));
    for (size_t i = 0; i < count; i++)
        wholes[i] = expr_integer(expr, (int)i);
    const NodeId checked = expr_constant_table(expr, index, wholes, count);
    free(wholes);
    const NodeId chosen = select_between(expr, checked, values, 0, (int)count);
    return expr_select(expr, expr_compare(expr, IS_EQUAL, checked, checked), chosen, checked);
}

/* Without conditions on what is plainly false. */
static NodeId either(Expr *expr, NodeId a, NodeId b) {
    return a == b || node_equals(&expr->nodes[b], 0, 1) ? a : expr_or(expr, a, b);
}

static NodeId is_outside(Expr *expr, const Node *table) {
    const int32_t length = expr->nodes[table->operands[1]].length;
    const NodeId index = table->operands[0];
    const NodeId is_low = expr_compare(expr, ANY_ORDER - IS_ABOVE, index, expr_integer(expr, -1));
    return expr_or(expr, is_low,
                   expr_compare(expr, IS_EQUAL | IS_ABOVE, index, expr_integer(expr, length)));
}

NodeId expr_leaves_table(Expr *expr, NodeId root) {
    bool *needed = expr_needed(expr, root);
    NodeId *leaves = allocate((size_t)root + 1, sizeof(NodeId));
    for (NodeId id = 0; id <= root; id++) {
        const Node node = expr->nodes[id];
        const NodeId *operands = node.operands;
        leaves[id] = expr_integer(expr, 0);
        if (!needed[id] || !node.has_jump)
            continue;
        if (node.operation == OP_SELECT) {
            leaves[id] =
                either(expr, leaves[operands[0]],
                       expr_select(expr, operands[0], leaves[operands[1]], leaves[operands[2]]));
            continue;
        }
        for (int i = 0; i < 3 && operands[i] != NO_NODE; i++)
            leaves[id] = either(expr, leaves[id], leaves[operands[i]]);
        if (node.operation == OP_TABLE)
            leaves[id] = either(expr, leaves[id], is_outside(expr, &node));
    }
    const NodeId found = leaves[root];
    free(leaves);
    free(needed);
    return found;
}
