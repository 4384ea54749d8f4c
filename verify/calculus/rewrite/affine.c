#include "calculus/rewrite/affine.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"

bool enclose_line(arb_t start, arb_t slope, const Expr *expr, NodeId line, slong precision) {
    if (!node_is_linear(&expr->nodes[line]) || expr->nodes[line].has_y)
        return false;
    Expr work = {0};
    const NodeId at_zero = expr_substitute(&work, expr, line, expr_integer(&work, 0));
    const NodeId at_one = expr_substitute(&work, expr, line, expr_integer(&work, 1));
    constant_to_ball(start, &work, at_zero, precision);
    constant_to_ball(slope, &work, expr_binary(&work, OP_SUBTRACT, at_one, at_zero), precision);
    expr_clear(&work);
    return arb_is_finite(start) && arb_is_finite(slope) && !arb_contains_zero(slope);
}

Expr around_node(const Expr *expr, NodeId node) {
    Expr outer = {0};
    NodeId *map = allocate((size_t)expr->count, sizeof(NodeId));
    for (NodeId id = 0; id < expr->count; id++)
        map[id] = id == node ? expr_leaf(&outer, OP_X)
                  : node_is_variable(&expr->nodes[id])
                      ? expr_leaf(&outer, OP_Y)
                      : expr_copy_node(&outer, &expr->nodes[id], map);
    const NodeId root = map[expr_root(expr)];
    free(map);
    return expr_finish(&outer, root);
}
