#include "tools/reduce/composition.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/rewrite/affine.h"

/* The named function of u is offset + amplitude f(slope u + start). */
static const struct {
    const char *name;
    BasicFunction function;
    const char *offset, *amplitude, *slope, *start;
} spellings[] = {{"exp", BASIC_EXP2, "0", "1", "1/log(2)", "0"},
                 {"exp2", BASIC_EXP2, "0", "1", "1", "0"},
                 {"exp10", BASIC_EXP2, "0", "1", "log2(10)", "0"},
                 {"expm1", BASIC_EXP2, "-1", "1", "1/log(2)", "0"},
                 {"exp2m1", BASIC_EXP2, "-1", "1", "1", "0"},
                 {"exp10m1", BASIC_EXP2, "-1", "1", "log2(10)", "0"},
                 {"log", BASIC_LOG2, "0", "log(2)", "1", "0"},
                 {"log2", BASIC_LOG2, "0", "1", "1", "0"},
                 {"log10", BASIC_LOG2, "0", "log10(2)", "1", "0"},
                 {"log1p", BASIC_LOG2, "0", "log(2)", "1", "1"},
                 {"log2p1", BASIC_LOG2, "0", "1", "1", "1"},
                 {"log10p1", BASIC_LOG2, "0", "log10(2)", "1", "1"},
                 {"sin", BASIC_SINE, "0", "1", "1/(2*pi)", "0"},
                 {"cos", BASIC_SINE, "0", "1", "1/(2*pi)", "1/4"},
                 {"sinpi", BASIC_SINE, "0", "1", "1/2", "0"},
                 {"cospi", BASIC_SINE, "0", "1", "1/2", "1/4"},
                 {"tanh", BASIC_TANH, "0", "1", "1", "0"},
                 {"erf", BASIC_ERF, "0", "1", "1", "0"},
                 {"erfc", BASIC_ERF, "1", "-1", "1", "0"},
                 {"atan", BASIC_ATAN, "0", "1", "1", "0"},
                 {"atanpi", BASIC_ATAN, "0", "1/pi", "1", "0"}};

static Real value_at_whole(const Expr *expr, NodeId root, int x) {
    Expr work = {0};
    arb_t ball;
    arb_init(ball);
    constant_to_ball(ball, &work, expr_substitute(&work, expr, root, expr_integer(&work, x)),
                     REAL_PRECISION);
    const Real value = real_of_ball(ball);
    arb_clear(ball);
    expr_clear(&work);
    return value;
}

static bool read_line(Real *start, Real *slope, const Expr *expr, NodeId line) {
    arb_ptr balls = _arb_vec_init(2);
    const bool is_line = enclose_line(balls, balls + 1, expr, line, REAL_PRECISION);
    *start = real_of_ball(balls);
    *slope = real_of_ball(balls + 1);
    _arb_vec_clear(balls, 2);
    return is_line;
}

/* Puts start + slope v in the place of what the line has for v. */
static void compose(Real *line_start, Real *line_slope, Real start, Real slope) {
    *line_start = real_sum(*line_start, 1, real_of("%s*%s", quoted(line_slope), quoted(&start)));
    *line_slope = real_of("%s*%s", quoted(line_slope), quoted(&slope));
}

/* Reads a node that is a known function of a line. */
static bool read_node(Composition *composition, const Expr *expr, const Node *node) {
    const bool is_power = node->operation == OP_POWER && !expr->nodes[node->operands[0]].has_x;
    size_t row = 0;
    while (row < COUNT_OF(spellings) && !(is_power || node_is_call(node, spellings[row].name)))
        row++;
    Real start;
    Real slope;
    if (row == COUNT_OF(spellings) || !read_line(&start, &slope, expr, node->operands[is_power]))
        return false;
    *composition = (Composition){real_of("%s", spellings[row].offset),
                                 real_of("%s", spellings[row].amplitude),
                                 real_of("%s", spellings[row].slope),
                                 real_of("%s", spellings[row].start),
                                 spellings[row].function,
                                 false};
    if (is_power) {
        const Real base = value_at_whole(expr, node->operands[0], 0);
        composition->slope = real_of("log2(%s)", quoted(&base));
    }
    compose(&composition->start, &composition->slope, start, slope);
    return true;
}

/* An outer function g(E) = B + A/(1 + c E) of an exponential E is a tanh. Three values give A, B
 * and c, and a fourth confirms them. */
static bool read_sigmoid(Composition *composition, const Expr *outer) {
    enum { VALUES = 4 };
    const Node *root = &outer->nodes[expr_root(outer)];
    if (composition->function != BASIC_EXP2 || root->has_y || root->has_jump || root->has_kink)
        return false;
    /* The node is E - 1 if it is expm1. E cannot be 0 if it divides, so the values start at 1. */
    Real g[VALUES];
    for (int i = 0; i < VALUES; i++)
        g[i] = value_at_whole(outer, expr_root(outer), i + 1 + (int)composition->offset.value);
    const Real ratio =
        real_of("(%s - %s)/(%s - %s)", quoted(g), quoted(g + 1), quoted(g + 1), quoted(g + 2));
    const Real c = real_of("(%s - 1)/(3 - %s)", quoted(&ratio), quoted(&ratio));
    const Real a =
        real_of("(%s - %s)*(1 + %s)*(1/%s + 2)", quoted(g), quoted(g + 1), quoted(&c), quoted(&c));
    const Real b = real_sum(g[0], -1, real_of("%s/(1 + %s)", quoted(&a), quoted(&c)));
    const Real last = real_of("%s + %s/(1 + 4*%s)", quoted(&b), quoted(&a), quoted(&c));
    if (!(c.value > 0) || real_sum(g[VALUES - 1], -1, last).value != 0)
        return false;
    const Real start = real_sum(composition->start, 1, real_of("log2(%s)", quoted(&c)));
    *composition = (Composition){real_sum(b, 0.5, a),
                                 real_times(a, -0.5),
                                 real_of("%s*log(2)/2", quoted(&composition->slope)),
                                 real_of("%s*log(2)/2", quoted(&start)),
                                 BASIC_TANH,
                                 false};
    return true;
}

static bool read_around(Composition *composition, const Expr *expr, NodeId id) {
    Expr outer = around_node(expr, id);
    Real offset;
    Real amplitude;
    const bool is_line = read_line(&offset, &amplitude, &outer, expr_root(&outer));
    const bool is_read = is_line || read_sigmoid(composition, &outer);
    if (is_line) {
        compose(&offset, &amplitude, composition->offset, composition->amplitude);
        composition->offset = offset;
        composition->amplitude = amplitude;
    }
    expr_clear(&outer);
    return is_read && isnormal(composition->amplitude.value) &&
           isnormal(composition->slope.value) && isfinite(composition->offset.value) &&
           isfinite(composition->start.value);
}

static bool read_expression(Composition *composition, const Expr *expr) {
    for (NodeId id = expr_root(expr); id >= 0; id--)
        if (expr->nodes[id].has_x && read_node(composition, expr, &expr->nodes[id]) &&
            read_around(composition, expr, id))
            return true;
    return false;
}

/* For a reference that has x only in abs(x). */
static bool read_of_size(Composition *composition, const Expr *expr) {
    NodeId id = expr_root(expr);
    while (id >= 0 && (expr->nodes[id].operation != OP_ABS ||
                       expr->nodes[expr->nodes[id].operands[0]].operation != OP_X))
        id--;
    Expr outer = around_node(expr, id);
    const bool is_read =
        !outer.nodes[expr_root(&outer)].has_y && read_expression(composition, &outer);
    composition->takes_size = true;
    expr_clear(&outer);
    return is_read;
}

bool read_composition(Composition *composition, const Spec *spec) {
    Expr expr = expr_extract(&spec->expr, spec->reference_as_written);
    const bool is_read = read_expression(composition, &expr) || read_of_size(composition, &expr);
    expr_clear(&expr);
    return is_read;
}
