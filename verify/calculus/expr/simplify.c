/* Each rewrite states why it holds at zeros, infinities and NaN, or the condition that makes it.
 * Both engines take the result, so only tests/unit/test_rewrites.c can check one. */
#include "calculus/expr/simplify.h"

#include "base/util/memory.h"

#include <string.h>

enum { MOST_HALVES = 64 };

typedef struct {
    Expr expr;
    Scope scope;
    NodeId *over_pi; /* for each node that is written as a multiple of pi, the other factor */
    NodeId examined; /* the nodes that `over_pi` covers */
} Rewriter;

static NodeId argument_of(const Expr *expr, NodeId id, const char *function) {
    return node_is_call(&expr->nodes[id], function) ? expr->nodes[id].operands[0] : NO_NODE;
}

static NodeId negated(Expr *expr, NodeId id) {
    return expr_unary(expr, OP_NEGATE, id);
}

/* 1 v = v for every v. */
static NodeId product(Expr *expr, NodeId a, NodeId b) {
    if (node_equals(&expr->nodes[a], 1, 1))
        return b;
    return node_equals(&expr->nodes[b], 1, 1) ? a : expr_binary(expr, OP_MULTIPLY, a, b);
}

/* pi is finite and positive, so taking it out changes no sign, no infinity and no NaN. */
static NodeId divide_by_pi(Rewriter *rewriter, Node node) {
    Expr *expr = &rewriter->expr;
    const NodeId a = node.operands[0] != NO_NODE ? rewriter->over_pi[node.operands[0]] : NO_NODE;
    const NodeId b = node.operands[1] != NO_NODE ? rewriter->over_pi[node.operands[1]] : NO_NODE;
    switch (node.operation) {
    case OP_PI:
        return expr_integer(expr, 1);
    case OP_NEGATE:
        return a != NO_NODE ? negated(expr, a) : NO_NODE;
    case OP_ADD:
    case OP_SUBTRACT:
        return a != NO_NODE && b != NO_NODE ? expr_binary(expr, node.operation, a, b) : NO_NODE;
    case OP_MULTIPLY:
        if (a != NO_NODE)
            return b == NO_NODE ? product(expr, a, node.operands[1]) : NO_NODE;
        return b != NO_NODE ? product(expr, node.operands[0], b) : NO_NODE;
    case OP_DIVIDE:
        return a != NO_NODE ? expr_binary(expr, OP_DIVIDE, a, node.operands[1]) : NO_NODE;
    default:
        break;
    }
    return NO_NODE;
}

static NodeId over_pi(Rewriter *rewriter, NodeId id) {
    for (; rewriter->examined <= id; rewriter->examined++) {
        const NodeId next = rewriter->examined;
        rewriter->over_pi = grow(rewriter->over_pi, (size_t)next, sizeof(NodeId));
        rewriter->over_pi[next] = divide_by_pi(rewriter, rewriter->expr.nodes[next]);
    }
    return rewriter->over_pi[id];
}

/* 1 +- erf u = erfc(-+u), and 1 +- tanh u = 2/(1 + exp(-+2u)). Each side is 1 at either zero, and
 * +0 or 2 at the infinities. */
static NodeId rewrite_one_plus(Expr *expr, NodeId term, bool is_minus) {
    NodeId u = argument_of(expr, term, "erf");
    if (u != NO_NODE)
        return expr_call(expr, "erfc", is_minus ? u : negated(expr, u));
    u = argument_of(expr, term, "tanh");
    if (u != NO_NODE) {
        const NodeId exponent = product(expr, expr_integer(expr, is_minus ? 2 : -2), u);
        const NodeId power = expr_call(expr, "exp", exponent);
        const NodeId sum = expr_binary(expr, OP_ADD, expr_integer(expr, 1), power);
        return expr_binary(expr, OP_DIVIDE, expr_integer(expr, 2), sum);
    }
    return NO_NODE;
}

/* Returns u if the node is 1 + u or u + 1. */
static NodeId excess_over_one(const Expr *expr, NodeId id) {
    const Node *node = &expr->nodes[id];
    for (int side = 0; node->operation == OP_ADD && side < 2; side++)
        if (node_equals(&expr->nodes[node->operands[side]], 1, 1))
            return node->operands[1 - side];
    return NO_NODE;
}

/* For a difference that is +0 where its replacement is -0, at u = -0. */
static NodeId without_negative_zero(Rewriter *rewriter, NodeId id) {
    Expr *expr = &rewriter->expr;
    return rewriter->scope == ON_REALS ? id : expr_binary(expr, OP_ADD, id, expr_integer(expr, 0));
}

/* log1p(exp u) = max(u, 0) + log1p(exp(-|u|)), which cannot overflow. Each side is +0 at -inf; at
 * NaN the maximum is 0, but the second term is NaN. */
static NodeId rewrite_log1p(Expr *expr, NodeId argument) {
    const NodeId u = argument_of(expr, argument, "exp");
    if (u == NO_NODE)
        return expr_call(expr, "log1p", argument);
    const NodeId small = expr_call(expr, "exp", negated(expr, expr_unary(expr, OP_ABS, u)));
    const NodeId ramp = expr_binary(expr, OP_MAX, u, expr_integer(expr, 0));
    return expr_binary(expr, OP_ADD, ramp, expr_call(expr, "log1p", small));
}

/* log(1 + u) = log1p u. sin(pi u) = sinpi u and so on; as pi has no finite form, it is IEEE 754's
 * sinPi, cosPi and tanPi that give the signs of their zeros and poles. */
static NodeId rewrite_call(Rewriter *rewriter, const Node *node) {
    Expr *expr = &rewriter->expr;
    const NodeId u = node->operands[0];
    if (node_is_call(node, "isinf") && rewriter->scope == ON_REALS)
        return expr_integer(expr, 0);
    if (node_is_call(node, "log1p"))
        return rewrite_log1p(expr, u);
    if (node_is_call(node, "log") && excess_over_one(expr, u) != NO_NODE)
        return without_negative_zero(rewriter, rewrite_log1p(expr, excess_over_one(expr, u)));
    const bool is_sine = node_is_call(node, "sin");
    const bool is_cosine = node_is_call(node, "cos");
    if (!is_sine && !is_cosine && !node_is_call(node, "tan"))
        return NO_NODE;
    const NodeId half_turns = over_pi(rewriter, u);
    if (half_turns == NO_NODE)
        return NO_NODE;
    const NodeId sine = expr_call(expr, "sinpi", half_turns);
    const NodeId cosine = expr_call(expr, "cospi", half_turns);
    return is_sine ? sine : is_cosine ? cosine : expr_binary(expr, OP_DIVIDE, sine, cosine);
}

static bool is_nonzero_rational(const Node *node) {
    return node->operation == OP_RATIONAL && mpq_sgn(node->rational) != 0;
}

static NodeId rewrite_power(Rewriter *rewriter, NodeId base, NodeId exponent) {
    Expr *expr = &rewriter->expr;
    /* (exp u)^v = exp(u v) fails where one is 0 and the other is infinite or NaN: the power is 1.
     */
    const NodeId logarithm = argument_of(expr, base, "exp");
    if (logarithm != NO_NODE &&
        (rewriter->scope == ON_REALS || is_nonzero_rational(&expr->nodes[logarithm]) ||
         is_nonzero_rational(&expr->nodes[exponent])))
        return expr_call(expr, "exp", product(expr, logarithm, exponent));
    /* These two are the definitions. */
    if (node_equals(&expr->nodes[base], 2, 1))
        return expr_call(expr, "exp2", exponent);
    if (node_equals(&expr->nodes[base], 10, 1))
        return expr_call(expr, "exp10", exponent);
    /* u^(n + 1/2) = u^n sqrt u; but u^(1/2) is +0 at -0 and +inf at -inf, where sqrt u is -0 and
     * NaN. */
    if (rewriter->scope == ON_FLOATS)
        return NO_NODE;
    const Node *power = &expr->nodes[exponent];
    if (power->operation != OP_RATIONAL || mpz_cmp_ui(mpq_denref(power->rational), 2) != 0 ||
        mpz_cmpabs_ui(mpq_numref(power->rational), MOST_HALVES) > 0)
        return NO_NODE;
    const int32_t halves = (int32_t)mpz_get_si(mpq_numref(power->rational));
    const NodeId whole = expr_whole_power(expr, base, abs(halves) / 2);
    return expr_whole_power(expr, product(expr, whole, expr_call(expr, "sqrt", base)),
                            halves > 0 ? 1 : -1);
}

static NodeId whole_part(Expr *expr, NodeId id) {
    const Node *node = &expr->nodes[id];
    const bool is_whole =
        node->is_truth || (node->operation == OP_CALL && node->function->shape == SHAPE_STAIRS);
    return is_whole ? id : expr_call(expr, "trunc", id);
}

/* Like logb, this is -inf at 0 and +inf at either infinity. */
static NodeId binade_of(Expr *expr, NodeId u) {
    return expr_call(expr, "floor", expr_call(expr, "log2", expr_unary(expr, OP_ABS, u)));
}

/* A zero and an infinity are their own significands. */
static NodeId rewrite_significand(Rewriter *rewriter, NodeId u) {
    Expr *expr = &rewriter->expr;
    const NodeId scaled =
        product(expr, u, expr_call(expr, "exp2", negated(expr, binade_of(expr, u))));
    const NodeId is_zero = expr_compare(expr, IS_EQUAL, u, expr_integer(expr, 0));
    const NodeId finite = expr_select(expr, is_zero, u, scaled);
    return rewriter->scope == ON_REALS ? finite
                                       : expr_select(expr, expr_call(expr, "isinf", u), u, finite);
}

/* A better form of the node, or NO_NODE. */
static NodeId rewrite(Rewriter *rewriter, NodeId id) {
    Expr *expr = &rewriter->expr;
    const Node node = expr->nodes[id];
    const NodeId a = node.operands[0];
    const NodeId b = node.operands[1];
    switch (node.operation) {
    case OP_FMA: /* nothing is rounded here, so nothing is fused */
        return expr_binary(expr, OP_ADD, product(expr, a, b), node.operands[2]);
    case OP_COPYSIGN: {
        const NodeId size = expr_unary(expr, OP_ABS, a);
        const NodeId is_negative = expr_call(expr, "signbit", b);
        return expr_select(expr, is_negative, negated(expr, size), size);
    }
    case OP_LDEXP: /* the definition */
        return product(expr, a, expr_call(expr, "exp2", whole_part(expr, b)));
    case OP_LOGB:
        return binade_of(expr, a);
    case OP_SIGNIFICAND:
        return rewrite_significand(rewriter, a);
    case OP_TABLE:
        return expr_binary(expr, OP_TABLE, whole_part(expr, a), b);
    case OP_CALL:
        return rewrite_call(rewriter, &node);
    case OP_POWER:
        return rewrite_power(rewriter, a, b);
    case OP_MULTIPLY: /* u u = u^2 for every u, and an enclosure of that is never negative */
        return a == b ? expr_whole_power(expr, a, 2) : NO_NODE;
    case OP_ADD:
        if (excess_over_one(expr, id) == NO_NODE)
            return NO_NODE;
        return rewrite_one_plus(expr, excess_over_one(expr, id), false);
    case OP_SUBTRACT:
        if (node_equals(&expr->nodes[b], 1, 1) && argument_of(expr, a, "exp") != NO_NODE)
            return without_negative_zero(rewriter,
                                         expr_call(expr, "expm1", argument_of(expr, a, "exp")));
        return node_equals(&expr->nodes[a], 1, 1) ? rewrite_one_plus(expr, b, true) : NO_NODE;
    default:
        break;
    }
    return NO_NODE;
}

Expr simplify(const Expr *source, NodeId root, Scope scope) {
    Rewriter rewriter = {.scope = scope};
    bool *needed = expr_needed(source, root);
    NodeId *map = allocate((size_t)root + 1, sizeof(NodeId));
    for (NodeId id = 0; id <= root; id++) {
        if (!needed[id])
            continue;
        map[id] = expr_copy_node(&rewriter.expr, &source->nodes[id], map);
        const NodeId better = rewrite(&rewriter, map[id]);
        if (better != NO_NODE)
            map[id] = better;
    }
    const Expr simple = expr_extract(&rewriter.expr, map[root]);
    free(map);
    free(needed);
    free(rewriter.over_pi);
    expr_clear(&rewriter.expr);
    return simple;
}
