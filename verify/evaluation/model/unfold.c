#include "evaluation/model/unfold.h"

#include "base/util/memory.h"
#include "evaluation/model/linear.h"
#include "evaluation/model/waves.h"

enum {
    FAR = 32,
    /* Below -FADED, |gamma u| < 2^-1680/|sin pi u|. */
    FADED = 256,
    /* Hankel's terms fall below 2^this before they rise again, from FAR on. */
    LEAST_TERM_EXPONENT = -64
};

bool has_function_of_shape(const Expr *expr, Shape shape) {
    for (const Node *node = expr->nodes; node < expr->nodes + expr->count; node++)
        if (node->operation == OP_CALL && node->has_x && node->function->shape == shape)
            return true;
    return false;
}

static NodeId times(Expr *expr, NodeId a, NodeId b) {
    return expr_binary(expr, OP_MULTIPLY, a, b);
}

static NodeId over(Expr *expr, NodeId a, NodeId b) {
    return expr_binary(expr, OP_DIVIDE, a, b);
}

static NodeId minus(Expr *expr, NodeId a, NodeId b) {
    return expr_binary(expr, OP_SUBTRACT, a, b);
}

/* Then sin pi u is 0, or else far above 2^-800. */
static bool is_on_a_grid(const Expr *expr, NodeId u) {
    Expr line = expr_extract(expr, u);
    Evaluator evaluator;
    evaluator_init(&evaluator, &line);
    const bool is_on_grid = linear_form(&evaluator).denominator > 0;
    evaluator_clear(&evaluator);
    expr_clear(&line);
    return is_on_grid;
}

/* sine/sine^2 is NaN at a pole, as gamma and digamma are. A gamma that has faded and is the whole
 * reference matters only by its sign, so its size is made up. */
static NodeId reflect(Expr *expr, const Node *node, NodeId u, bool has_faded) {
    const NodeId pi = expr_leaf(expr, OP_PI);
    const NodeId sine = expr_call(expr, "sinpi", u);
    const NodeId size = expr_unary(expr, OP_ABS, sine);
    const NodeId mirror = minus(expr, expr_integer(expr, 1), u);
    const NodeId cosecant = over(expr, times(expr, pi, sine), expr_whole_power(expr, sine, 2));
    if (node_is_call(node, "digamma"))
        return minus(expr, expr_call(expr, "digamma", mirror),
                     times(expr, cosecant, expr_call(expr, "cospi", u)));
    const NodeId logarithm = expr_call(expr, "lgamma", mirror);
    if (node_is_call(node, "lgamma"))
        return minus(expr, expr_call(expr, "log", over(expr, pi, size)), logarithm);
    if (has_faded && is_on_a_grid(expr, u))
        return times(expr, over(expr, sine, size), expr_double(expr, NEGLIGIBLE_TAIL / 2));
    return times(expr, cosecant, expr_call(expr, "exp", expr_unary(expr, OP_NEGATE, logarithm)));
}

Expr reflect_gammas(const Evaluator *evaluator) {
    const Expr *source = evaluator->expr;
    Expr work = {0};
    NodeId *map = allocate((size_t)source->count, sizeof(NodeId));
    for (NodeId id = 0; id < source->count; id++) {
        const Node *node = &source->nodes[id];
        map[id] = expr_copy_node(&work, node, map);
        if (node->operation != OP_CALL || node->function->shape != SHAPE_GAMMA || !node->has_x)
            continue;
        const Interval *u = &evaluator->values[node->operands[0]].enclosure;
        const bool has_faded = interval_side(u, -FADED) < 0;
        if (interval_is_bounded(u) &&
            (node_is_call(node, "tgamma") ? has_faded : interval_side(u, -FAR) < 0))
            map[id] =
                reflect(&work, node, map[node->operands[0]], has_faded && id == expr_root(source));
    }
    const NodeId root = map[expr_root(source)];
    free(map);
    return expr_finish(&work, root);
}

/* P + sign Q, of DLMF 10.17.3: the sum of +-a(k)/u^k, with a(k) = a(k-1) (4 order^2 - (2 k -
 * 1)^2)/(8 k). What each of P and Q leaves out is below its next term (10.17(iii)), so together
 * under 2^-63. */
static NodeId hankel_sum(Expr *expr, NodeId u, double least, int order, int sign) {
    const NodeId inverse = over(expr, expr_integer(expr, 1), u);
    int count = 0;
    for (double term = 1; fabs(term) > power_of_two(LEAST_TERM_EXPONENT) || count < 2; count++)
        term *= (4 * order * order - (2 * count + 1) * (2 * count + 1)) / (8 * (count + 1) * least);
    NodeId sum = expr_integer(expr, 1);
    for (int k = count - 1; k > 0; k--) {
        const int top =
            (4 * order * order - (2 * k - 1) * (2 * k - 1)) * (k % 2 == 1 ? sign : -sign);
        const NodeId ratio = over(expr, expr_integer(expr, top), expr_integer(expr, 8 * k));
        sum = expr_binary(expr, OP_ADD, expr_integer(expr, 1),
                          times(expr, ratio, times(expr, inverse, sum)));
    }
    return over(expr, sum, expr_call(expr, "sqrt", times(expr, expr_leaf(expr, OP_PI), u)));
}

/* J0 = (P + Q) cos u + (P - Q) sin u, over sqrt(pi u). Y and the next order each lag by a quarter
 * turn. */
static NodeId hankel(Expr *expr, const Function *function, NodeId u, double least) {
    const int order = function->name[1] - '0';
    const int lag = order + (function->name[0] == 'y');
    const NodeId waves[2] = {expr_call(expr, "cos", u), expr_call(expr, "sin", u)};
    const NodeId first = times(expr, hankel_sum(expr, u, least, order, 1), waves[lag % 2]);
    const NodeId second = times(expr, hankel_sum(expr, u, least, order, -1), waves[1 - lag % 2]);
    const NodeId sum = expr_binary(expr, lag == 1 ? OP_SUBTRACT : OP_ADD, first, second);
    return lag == 2 ? expr_unary(expr, OP_NEGATE, sum) : sum;
}

Expr expand_bessels(const Evaluator *evaluator, Block block) {
    const Expr *source = evaluator->expr;
    Expr work = {0};
    NodeId *map = allocate((size_t)source->count, sizeof(NodeId));
    for (NodeId id = 0; id < source->count; id++) {
        const Node *node = &source->nodes[id];
        const NodeId u = node->operands[0];
        map[id] = expr_copy_node(&work, node, map);
        if (node->operation != OP_CALL || node->function->shape != SHAPE_BESSEL ||
            !node_is_linear(&source->nodes[u]))
            continue;
        const Interval *range = &evaluator->values[u].enclosure;
        const bool is_negative = interval_side(range, -FAR) < 0 && node->function->lowest < 0;
        if ((!is_negative && interval_side(range, FAR) <= 0) || !turns_fast(source, u, true, block))
            continue;
        const double least = fabs(mpfr_get_d(range->ends[is_negative].value, MPFR_RNDZ));
        map[id] = hankel(&work, node->function,
                         is_negative ? expr_unary(&work, OP_NEGATE, map[u]) : map[u], least);
        if (is_negative && node_is_call(node, "j1"))
            map[id] = expr_unary(&work, OP_NEGATE, map[id]);
    }
    const NodeId root = map[expr_root(source)];
    free(map);
    return expr_finish(&work, root);
}
