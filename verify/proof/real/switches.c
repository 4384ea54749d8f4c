#include "proof/real/switches.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"

bool switch_is_step(const Node *node) {
    return node->operation == OP_CALL && node->function->shape == SHAPE_STAIRS;
}

bool switch_takes_nan(const Node *node) {
    return !switch_is_step(node) && node->operation != OP_MIN && node->operation != OP_MAX;
}

static bool steps_at_halves(const Node *node) {
    return node_is_call(node, "round") || node_is_call(node, "rint");
}

/* A condition is the first operand, so it comes before its branches. */
NodeId first_switch(const Expr *expr) {
    NodeId id = expr_root(expr);
    if (!expr->nodes[id].has_jump)
        return NO_NODE;
    NodeId found = NO_NODE;
    while (id != NO_NODE) {
        const Node *node = &expr->nodes[id];
        if (node_is_jump(node) || (found != NO_NODE && node_is_kink(node)))
            found = id;
        id = NO_NODE;
        for (int i = 0; i < 3 && node->operands[i] != NO_NODE && id == NO_NODE; i++) {
            const Node *operand = &expr->nodes[node->operands[i]];
            if (operand->has_jump || (found != NO_NODE && operand->has_kink))
                id = node->operands[i];
        }
    }
    return found;
}

Expr switch_argument(const Expr *expr, NodeId id) {
    const Node *node = &expr->nodes[id];
    Expr work = {0};
    NodeId argument = expr_import(&work, expr, node->operands[0]);
    if (node->operands[1] == node->operands[0])
        argument = expr_binary(&work, OP_MULTIPLY, argument, expr_integer(&work, 0));
    else if (node->operands[1] != NO_NODE)
        argument =
            expr_binary(&work, OP_SUBTRACT, argument, expr_import(&work, expr, node->operands[1]));
    if (steps_at_halves(node))
        argument = expr_binary(&work, OP_SUBTRACT, argument, expr_double(&work, 0.5));
    return expr_finish(&work, argument);
}

typedef struct {
    const Expr *source;
    const Node *switch_node;
    Position position;
    Expr work;
    NodeId *map;
} Setter;

static bool shares_argument(const Node *a, const Node *b) {
    return (node_is_jump(a) || node_is_kink(a)) && a->operands[0] == b->operands[0] &&
           a->operands[1] == b->operands[1] && switch_is_step(a) == switch_is_step(b) &&
           steps_at_halves(a) == steps_at_halves(b);
}

static NodeId copy_set(Setter *setter, NodeId id);

static NodeId value_of_switch(Setter *setter, const Node *node) {
    const Position position = setter->position;
    const slong halves = position.halves;
    Expr *work = &setter->work;
    if (switch_is_step(node))
        return expr_call(work, node->function->name,
                         expr_double(work, (double)(halves + steps_at_halves(node)) / 2));
    const int32_t order = position.is_nan ? IS_UNORDERED
                          : halves < 0    ? IS_BELOW
                          : halves > 0    ? IS_ABOVE
                                          : IS_EQUAL;
    if (!node_is_kink(node))
        return expr_integer(
            work, (order & (node->operation == OP_COMPARE ? node->relation : IS_BELOW)) != 0);
    if (node->operation != OP_ABS)
        return copy_set(setter, node->operands[(order == IS_BELOW) == (node->operation == OP_MAX)]);
    const NodeId operand = copy_set(setter, node->operands[0]);
    return order == IS_BELOW ? expr_unary(work, OP_NEGATE, operand) : operand;
}

/* The operand that a condition or an index has chosen, or NO_NODE. */
static NodeId chosen_operand(Setter *setter, const Node *node) {
    if (node->operation != OP_SELECT && node->operation != OP_TABLE)
        return NO_NODE;
    const NodeId id = copy_set(setter, node->operands[0]);
    INVARIANT(setter->work.nodes != NULL);
    const Node *first = &setter->work.nodes[id];
    if (first->operation != OP_RATIONAL)
        return NO_NODE;
    if (node->operation == OP_SELECT)
        return node->operands[node_equals(first, 0, 1) ? 2 : 1];
    return mpz_fits_sint_p(mpq_numref(first->rational))
               ? table_value(setter->source, node, mpz_get_si(mpq_numref(first->rational)))
               : NO_NODE;
}

/* Only what is still needed is copied, for a table may be long. */
static NodeId copy_set(Setter *setter, NodeId id) {
    if (setter->map[id] != NO_NODE)
        return setter->map[id];
    const Node *node = &setter->source->nodes[id];
    if (node->operation == OP_ENTRY)
        return setter->map[id] = expr_import(&setter->work, setter->source, id);
    if (shares_argument(node, setter->switch_node) &&
        (!setter->position.is_nan || switch_takes_nan(node)))
        return setter->map[id] = value_of_switch(setter, node);
    const NodeId chosen = chosen_operand(setter, node);
    if (chosen != NO_NODE)
        return setter->map[id] = copy_set(setter, chosen);
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
        copy_set(setter, node->operands[i]);
    return setter->map[id] = expr_copy_node(&setter->work, node, setter->map);
}

Expr set_switch(const Expr *expr, NodeId id, Position position) {
    Setter setter = {
        expr, &expr->nodes[id], position, {0}, allocate((size_t)expr->count, sizeof(NodeId))};
    for (NodeId i = 0; i < expr->count; i++)
        setter.map[i] = NO_NODE;
    const NodeId root = copy_set(&setter, expr_root(expr));
    free(setter.map);
    return expr_finish(&setter.work, root);
}
