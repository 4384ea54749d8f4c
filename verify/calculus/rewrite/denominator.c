#include "calculus/rewrite/denominator.h"

#include "base/util/memory.h"

typedef struct {
    NodeId top;
    NodeId bottom; /* NO_NODE for 1 */
} Quotient;

static NodeId times(Expr *expr, NodeId a, NodeId b) {
    return a == NO_NODE ? b : b == NO_NODE ? a : expr_binary(expr, OP_MULTIPLY, a, b);
}

/* With a top of NO_NODE for a node that is no arithmetic on x. */
static Quotient combine(Expr *expr, const Node *node, Quotient a, Quotient b) {
    const Operation operation = node->operation;
    if (operation == OP_NEGATE)
        return (Quotient){expr_unary(expr, OP_NEGATE, a.top), a.bottom};
    if (operation == OP_WHOLE_POWER && a.bottom != NO_NODE)
        return (Quotient){expr_whole_power(expr, a.top, node->exponent),
                          expr_whole_power(expr, a.bottom, node->exponent)};
    if (operation == OP_MULTIPLY)
        return (Quotient){times(expr, a.top, b.top), times(expr, a.bottom, b.bottom)};
    if (operation == OP_DIVIDE)
        return (Quotient){times(expr, a.top, b.bottom), times(expr, a.bottom, b.top)};
    if (operation != OP_ADD && operation != OP_SUBTRACT)
        return (Quotient){NO_NODE, NO_NODE};
    if (a.bottom == b.bottom)
        return (Quotient){expr_binary(expr, operation, a.top, b.top), a.bottom};
    return (Quotient){
        expr_binary(expr, operation, times(expr, a.top, b.bottom), times(expr, b.top, a.bottom)),
        times(expr, a.bottom, b.bottom)};
}

Expr over_common_denominator(const Expr *source) {
    Expr work = {0};
    NodeId *map = allocate((size_t)source->count, sizeof(NodeId));
    Quotient *parts = allocate((size_t)source->count, sizeof(Quotient));
    for (NodeId id = 0; id < source->count; id++) {
        const Node *node = &source->nodes[id];
        const NodeId *operands = node->operands;
        Quotient part = node->is_polynomial ? (Quotient){NO_NODE, NO_NODE}
                                            : combine(&work, node, parts[operands[0]],
                                                      parts[operands[operands[1] != NO_NODE]]);
        if (part.top == NO_NODE)
            part.top = expr_copy_node(&work, node, map);
        map[id] = part.bottom != NO_NODE ? expr_binary(&work, OP_DIVIDE, part.top, part.bottom)
                                         : part.top;
        parts[id] = part;
    }
    const NodeId root = map[expr_root(source)];
    free(parts);
    free(map);
    return expr_finish(&work, root);
}
