#include "calculus/rewrite/resolve.h"

#include "base/util/memory.h"
#include "calculus/enclose/jumps.h"

enum { MOST_EXPONENT = 4096 };

static const Interval *enclosure_of(const Evaluator *evaluator, NodeId id) {
    return &evaluator->values[id].enclosure;
}

static bool is_constant(const Evaluator *evaluator, NodeId id) {
    const Interval *value = enclosure_of(evaluator, id);
    mpfr_srcptr low = value->ends[LOW].value;
    return evaluator->expr->nodes[id].has_jump && interval_is_point(value) &&
           mpfr_signbit(low) == mpfr_signbit(value->ends[HIGH].value) &&
           (mpfr_zero_p(low) || (mpfr_regular_p(low) && labs(mpfr_get_exp(low)) < MOST_EXPONENT));
}

static NodeId constant_of(Expr *into, mpfr_srcptr value, Scope scope) {
    mpq_t rational;
    mpq_init(rational);
    mpfr_get_q(rational, value);
    const NodeId id = expr_rational(into, rational);
    mpq_clear(rational);
    const bool is_negative_zero = scope == ON_FLOATS && mpfr_zero_p(value) && mpfr_signbit(value);
    return is_negative_zero ? expr_unary(into, OP_NEGATE, id) : id;
}

/* The operand that the node equals, or NO_NODE. */
static NodeId chosen_by(const Evaluator *evaluator, const Node *node, Resolution resolution) {
    if (node->operation == OP_SELECT || node->operation == OP_TABLE)
        return evaluator_choice(evaluator, node);
    if (resolution == RESOLVE_JUMPS || (node->operation != OP_MIN && node->operation != OP_MAX))
        return NO_NODE;
    const Interval *first = enclosure_of(evaluator, node->operands[0]);
    const int32_t orders = interval_orders(first, enclosure_of(evaluator, node->operands[1]));
    const int32_t winning = node->operation == OP_MIN ? IS_BELOW : IS_ABOVE;
    if (orders == IS_UNORDERED)
        return node->operands[first->kind == INTERVAL_NAN];
    return orders == winning         ? node->operands[0]
           : (orders & winning) == 0 ? node->operands[1]
                                     : NO_NODE;
}

/* With the sign of its operand known, each of these is a simpler one. */
static NodeId by_sign(Expr *into, const Node *node, NodeId operand, int sign) {
    const char *inward = sign > 0 ? "floor" : "ceil";
    if (node->operation == OP_ABS)
        return sign > 0 ? operand : expr_unary(into, OP_NEGATE, operand);
    if (node_is_call(node, "round"))
        return expr_call(into, inward,
                         expr_binary(into, OP_ADD, operand, expr_double(into, sign / 2.0)));
    return node_is_call(node, "trunc") ? expr_call(into, inward, operand) : NO_NODE;
}

NodeId resolve(Expr *into, const Evaluator *evaluator, Resolution resolution, Scope scope) {
    const Expr *expr = evaluator->expr;
    const NodeId root = expr_root(expr);
    bool *is_needed = allocate((size_t)expr->count, sizeof(bool));
    is_needed[root] = true;
    for (NodeId id = root; id >= 0; id--) {
        const Node *node = &expr->nodes[id];
        if (!is_needed[id] || is_constant(evaluator, id))
            continue;
        const NodeId chosen = chosen_by(evaluator, node, resolution);
        for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
            is_needed[chosen != NO_NODE ? chosen : node->operands[i]] = true;
    }
    NodeId *map = allocate((size_t)expr->count, sizeof(NodeId));
    for (NodeId id = 0; id <= root; id++) {
        const Node *node = &expr->nodes[id];
        if (!is_needed[id])
            continue;
        const NodeId first = node->operands[0];
        const NodeId chosen = chosen_by(evaluator, node, resolution);
        const int sign = resolution == RESOLVE_KINKS_TOO && first != NO_NODE && node->has_x
                             ? interval_side(enclosure_of(evaluator, first), 0)
                             : 0;
        map[id] = is_constant(evaluator, id)
                      ? constant_of(into, enclosure_of(evaluator, id)->ends[LOW].value, scope)
                  : chosen != NO_NODE ? map[chosen]
                  : sign != 0         ? by_sign(into, node, map[first], sign)
                                      : NO_NODE;
        if (map[id] == NO_NODE)
            map[id] = expr_copy_node(into, node, map);
    }
    const NodeId resolved = map[root];
    free(map);
    free(is_needed);
    return resolved;
}
