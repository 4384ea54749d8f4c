/* x is put in exactly, the functions that level off are written so that their level is a term of
 * its own, and the rest is left to fraction.c. Arb's exponents have no limit. */
#include "calculus/rewrite/sign.h"

#include "base/util/memory.h"
#include "calculus/enclose/evaluator.h"
#include "calculus/expr/simplify.h"
#include "calculus/rewrite/dominant.h"

enum {
    EXTREME_EXPONENT = 2048, /* the fourth power of such a part is lost beside 1 in 8,192 bits */
    MOST_MULTIPLE = 1024
};

static void value_of(arb_t value, const Expr *expr, NodeId root, slong precision) {
    Expr part = expr_extract(expr, root);
    Series series;
    series_init(&series, &part, 1);
    arb_zero(value);
    arb_set(value, series_expand(&series, value, NULL, 1, precision));
    series_clear(&series);
    expr_clear(&part);
}

/* +1 above `size`, -1 below its negative, and else 0. */
static int side_beyond(const Expr *expr, NodeId id, slong size, slong precision) {
    arb_t value;
    arb_t edge;
    arb_init(value);
    arb_init(edge);
    value_of(value, expr, id, precision);
    arb_set_si(edge, size);
    int side = arb_gt(value, edge);
    arb_neg(edge, edge);
    side -= arb_lt(value, edge);
    arb_clear(edge);
    arb_clear(value);
    return side;
}

static NodeId exact_value(Expr *expr, NodeId id, slong precision) {
    arb_t value;
    arb_init(value);
    value_of(value, expr, id, precision);
    const double number = ball_to_double(value);
    const bool is_exact =
        arb_is_exact(value) && isfinite(number) && arf_equal_d(arb_midref(value), number);
    arb_clear(value);
    return is_exact ? expr_double(expr, number) : NO_NODE;
}

static NodeId plus(Expr *expr, NodeId a, int number) {
    return expr_binary(expr, OP_ADD, a, expr_integer(expr, number));
}

/* Near 0 these would cancel instead, so they are for |u| > 1. */
static NodeId expose_level(Expr *expr, const Node *node, int side) {
    const NodeId u = node->operands[0];
    const NodeId size = side > 0 ? u : expr_unary(expr, OP_NEGATE, u);
    if (node_is_call(node, "erf") || node_is_call(node, "erfc")) {
        const NodeId rest = expr_call(expr, "erfc", size);
        const NodeId erfc =
            side > 0 ? rest : expr_binary(expr, OP_SUBTRACT, expr_integer(expr, 2), rest);
        return node_is_call(node, "erfc")
                   ? erfc
                   : expr_binary(expr, OP_SUBTRACT, expr_integer(expr, 1), erfc);
    }
    if (node_is_call(node, "exp2m1") || node_is_call(node, "exp10m1"))
        return plus(expr, expr_call(expr, node_is_call(node, "exp2m1") ? "exp2" : "exp10", u), -1);
    const NodeId growth = expr_call(expr, "exp", size);
    const NodeId inverse = expr_whole_power(expr, growth, -1);
    const NodeId rising = side > 0 ? growth : inverse;
    const NodeId falling = side > 0 ? inverse : growth;
    const NodeId difference = expr_binary(expr, OP_SUBTRACT, rising, falling);
    const NodeId sum = expr_binary(expr, OP_ADD, rising, falling);
    if (node_is_call(node, "tanh"))
        return expr_binary(expr, OP_DIVIDE, difference, sum);
    if (node_is_call(node, "sinh") || node_is_call(node, "cosh"))
        return expr_binary(expr, OP_DIVIDE, node_is_call(node, "sinh") ? difference : sum,
                           expr_integer(expr, 2));
    if (node_is_call(node, "exp"))
        return rising;
    return node_is_call(node, "expm1") ? plus(expr, rising, -1) : NO_NODE;
}

/* A better form of a node without x, or NO_NODE. */
static NodeId open_up(Expr *expr, NodeId id, slong precision) {
    const Node node = expr->nodes[id];
    const NodeId a = node.operands[0];
    if (node_is_jump(&node))
        return exact_value(expr, id, precision);
    if (node.operation == OP_CALL) {
        const int side = side_beyond(expr, a, 1, precision);
        return side != 0 ? expose_level(expr, &node, side) : NO_NODE;
    }
    if (node.operation == OP_ABS) {
        const int side = side_beyond(expr, a, 0, precision);
        return side > 0 ? a : side < 0 ? expr_unary(expr, OP_NEGATE, a) : NO_NODE;
    }
    if (node.operation != OP_MIN && node.operation != OP_MAX)
        return NO_NODE;
    const int side =
        side_beyond(expr, expr_binary(expr, OP_SUBTRACT, a, node.operands[1]), 0, precision);
    return side == 0 ? NO_NODE : (side > 0) == (node.operation == OP_MAX) ? a : node.operands[1];
}

static Expr put_in(const Expr *source, double x, slong precision) {
    Expr work = {0};
    NodeId *map = allocate((size_t)source->count, sizeof(NodeId));
    for (NodeId id = 0; id < source->count; id++) {
        map[id] = source->nodes[id].operation == OP_X
                      ? expr_double(&work, x)
                      : expr_copy_node(&work, &source->nodes[id], map);
        const NodeId better = open_up(&work, map[id], precision);
        map[id] = better != NO_NODE ? better : map[id];
    }
    const Expr result = expr_extract(&work, map[expr_root(source)]);
    free(map);
    expr_clear(&work);
    return result;
}

static mpq_srcptr rational_exponent(const Expr *expr, const Node *node) {
    const bool has_one =
        node_is_call(node, "exp") && expr->nodes[node->operands[0]].operation == OP_RATIONAL;
    return has_one && mpq_sgn(expr->nodes[node->operands[0]].rational) != 0
               ? expr->nodes[node->operands[0]].rational
               : NULL;
}

/* exp(2x) and exp(x) become powers of one unknown: exp of their arguments' greatest common divisor.
 */
static Expr share_exponentials(const Expr *source) {
    mpq_t unit;
    mpq_t multiple;
    mpq_init(unit);
    mpq_init(multiple);
    for (NodeId id = 0; id < source->count; id++) {
        const mpq_srcptr exponent = rational_exponent(source, &source->nodes[id]);
        if (exponent != NULL) {
            mpz_gcd(mpq_numref(unit), mpq_numref(unit), mpq_numref(exponent));
            mpz_lcm(mpq_denref(unit), mpq_denref(unit), mpq_denref(exponent));
        }
    }
    Expr work = {0};
    NodeId *map = allocate((size_t)source->count, sizeof(NodeId));
    for (NodeId id = 0; id < source->count; id++) {
        const mpq_srcptr exponent = rational_exponent(source, &source->nodes[id]);
        if (exponent != NULL)
            mpq_div(multiple, exponent, unit);
        if (exponent != NULL && mpz_cmpabs_ui(mpq_numref(multiple), MOST_MULTIPLE) <= 0)
            map[id] = expr_whole_power(&work, expr_call(&work, "exp", expr_rational(&work, unit)),
                                       (int32_t)mpz_get_si(mpq_numref(multiple)));
        else
            map[id] = expr_copy_node(&work, &source->nodes[id], map);
    }
    const Expr result = expr_extract(&work, map[expr_root(source)]);
    free(map);
    expr_clear(&work);
    mpq_clear(multiple);
    mpq_clear(unit);
    return result;
}

static bool has_extreme_part(const Series *values) {
    for (NodeId id = 0; id < values->expr->count; id++) {
        arb_srcptr value = series_of(values, id);
        if (!arb_contains_zero(value) &&
            (arf_cmpabs_2exp_si(arb_midref(value), EXTREME_EXPONENT) > 0 ||
             arf_cmpabs_2exp_si(arb_midref(value), -EXTREME_EXPONENT) < 0))
            return true;
    }
    return false;
}

static Sign sign_by_dominance(const Expr *constant, double x, slong precision) {
    Expr form = dominant_form(constant, x, x, precision);
    Sign sign = SIGN_UNKNOWN;
    if (form.count > 0) {
        Evaluator evaluator;
        evaluator_init(&evaluator, &form);
        const int side = interval_side(evaluate_between(&evaluator, x, x, precision), 0);
        sign = side != 0 || node_equals(&form.nodes[expr_root(&form)], 0, 1) ? (Sign)side
                                                                             : SIGN_UNKNOWN;
        evaluator_clear(&evaluator);
    }
    expr_clear(&form);
    return sign;
}

PointSign sign_at(const Expr *expr, NodeId root, double x, slong precision) {
    Expr simple = simplify(expr, root, ON_REALS);
    Expr opened = put_in(&simple, x, precision);
    Expr shared = share_exponentials(&opened);
    Series values;
    series_init(&values, &shared, 1);
    arb_t unused;
    arb_init(unused);
    series_expand(&values, unused, NULL, 1, precision);
    PointSign found = {fraction_sign(&values), has_extreme_part(&values)};
    if (found.sign == SIGN_UNKNOWN)
        found.sign = sign_by_dominance(&opened, x, precision);
    arb_clear(unused);
    series_clear(&values);
    expr_clear(&shared);
    expr_clear(&opened);
    expr_clear(&simple);
    return found;
}
