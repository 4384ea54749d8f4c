#include "definition/exception.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/expr/logic.h"
#include "calculus/expr/simplify.h"

/* Returns the type of x, y, or the size or the negative of one; else NULL. */
static const NumberType *type_of_argument(const Expr *expr, NodeId id, const Numerics *numerics) {
    const Node *node = &expr->nodes[id];
    return node->operation == OP_ABS || node->operation == OP_NEGATE
               ? type_of_argument(expr, node->operands[0], numerics)
           : node_is_variable(node) ? &numerics->arguments[node->operation == OP_Y]
                                    : NULL;
}

/* No float is 0.1 or pi/2, so x == 0.1 means the value that is nearest, as --at does. */
static NodeId copy_with_rounding(Expr *into, const Expr *source, const Node *node,
                                 const NodeId *map, const Numerics *numerics) {
    const bool is_equality = node->operation == OP_COMPARE &&
                             (node->relation == IS_EQUAL || node->relation == ANY_ORDER - IS_EQUAL);
    for (int side = 0; side < 2 && is_equality; side++) {
        const NumberType *type = type_of_argument(source, node->operands[side], numerics);
        const NodeId constant = node->operands[!side];
        if (type == NULL || type->family == FAMILY_INTEGER || source->nodes[constant].has_x)
            continue;
        const Rounded rounded = constant_round(source, constant, type, ROUND_NEAREST);
        if (isfinite(rounded.value) && !rounded.overflows)
            return expr_compare(into, node->relation, map[node->operands[side]],
                                expr_double(into, rounded.value));
    }
    return expr_copy_node(into, node, map);
}

bool parse_exception(Parser *parser, const Entry *entry, const Numerics *numerics,
                     Expr *exception) {
    const NodeId root = parse_entry(parser, entry);
    if (root == NO_NODE)
        return false;
    const Node *node = &parser->expr->nodes[root];
    if (!node->has_x || !node->is_truth)
        return FAIL_AT(parser->error, entry, 0,
                       "'except' is a condition on the input, such as x == 0");
    if (node->has_y && numerics->arity == 1)
        return FAIL_AT(parser->error, entry, 0,
                       "this has y, a second argument, but the reference has none");
    Expr written = expr_extract(parser->expr, root);
    Expr rounded = {0};
    NodeId *map = allocate((size_t)written.count, sizeof(NodeId));
    for (NodeId id = 0; id < written.count; id++)
        map[id] = copy_with_rounding(&rounded, &written, &written.nodes[id], map, numerics);
    *exception = simplify(&rounded, map[expr_root(&written)], ON_FLOATS);
    free(map);
    expr_clear(&rounded);
    expr_clear(&written);
    return true;
}

bool exception_spares_points(const Expr *exception, const Requirement *exact_at, Error *error) {
    Evaluator truth;
    evaluator_init(&truth, exception);
    bool spares = true;
    for (size_t i = 0; exact_at != NULL && i < exact_at->point_count && spares; i++)
        spares = !is_true_at(&truth, (Input){.x = exact_at->points[i]});
    evaluator_clear(&truth);
    return spares || FAIL_AT(error, exact_at->entry, 0, "'except' leaves out one of these inputs");
}

static BoxTruth truth_of(const Interval *value) {
    return value == NULL || !interval_is_point(value) ? TRUE_UNKNOWN
           : interval_side(value, 0) != 0             ? TRUE_EVERYWHERE
                                                      : TRUE_NOWHERE;
}

bool is_true_at(Evaluator *truth, Input input) {
    evaluator_set_y(truth, input.y, input.y);
    BoxTruth found = TRUE_UNKNOWN;
    for (mpfr_prec_t precision = FIRST_PRECISION;
         precision <= LAST_PRECISION && found == TRUE_UNKNOWN; precision *= PRECISION_STEP)
        found = truth_of(evaluate_between(truth, input.x, input.x, precision));
    return (found != TRUE_UNKNOWN
                ? found
                : truth_of(evaluate_with_ties(truth, &truth->x, LAST_PRECISION))) ==
           TRUE_EVERYWHERE;
}

/* The NaNs of one sign are alike, so a stretch of them counts as a point. */
static bool can_enclose(double low, double high) {
    return isnan(low) == isnan(high) && (!isnan(low) || signbit(low) == signbit(high));
}

BoxTruth truth_in_box(Evaluator *truth, Input low, Input high) {
    if (!can_enclose(low.x, high.x) || !can_enclose(low.y, high.y))
        return TRUE_UNKNOWN;
    evaluator_set_y(truth, low.y, high.y);
    return truth_of(evaluate_between(truth, low.x, high.x, FIRST_PRECISION));
}
