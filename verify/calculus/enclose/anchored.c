#include "calculus/enclose/anchored.h"

#include "base/util/memory.h"
#include "calculus/functions/arb_poly.h"
#include "calculus/functions/series_functions.h"

enum { WORK_SERIES = 3 };

/* One function of t: its coefficients at t = 0, and over all t. */
typedef struct {
    arb_ptr at[2];
    slong valid;
} Pair;

enum { ANCHOR, REACH };

void anchored_init(Anchored *anchored, const Expr *expr, slong capacity) {
    series_init(&anchored->at_anchor, expr, capacity);
    series_init(&anchored->over_reach, expr, capacity);
    anchored->forms = allocate((size_t)expr->count, sizeof(ClosedForm));
    for (NodeId id = 0; id < expr->count; id++)
        closed_form_init(&anchored->forms[id]);
    anchored->valid = allocate((size_t)expr->count, sizeof(slong));
    anchored->growths = allocate((size_t)expr->count, sizeof(Growth));
    anchored->has_pole = allocate((size_t)expr->count, sizeof(bool));
    anchored->work = _arb_vec_init(WORK_SERIES * capacity);
    arb_init(anchored->t);
}

void anchored_clear(Anchored *anchored) {
    for (NodeId id = 0; id < anchored->at_anchor.expr->count; id++)
        closed_form_clear(&anchored->forms[id]);
    free(anchored->forms);
    free(anchored->valid);
    free(anchored->growths);
    free(anchored->has_pole);
    _arb_vec_clear(anchored->work, WORK_SERIES * anchored->at_anchor.capacity);
    arb_clear(anchored->t);
    series_clear(&anchored->at_anchor);
    series_clear(&anchored->over_reach);
}

static Pair pair_of(const Anchored *anchored, NodeId id) {
    return (Pair){{series_of(&anchored->at_anchor, id), series_of(&anchored->over_reach, id)},
                  anchored->valid[id]};
}

static Pair work_pair(const Anchored *anchored, slong valid) {
    return (Pair){{anchored->work, anchored->work + anchored->at_anchor.capacity}, valid};
}

static slong order_of_zero(Pair f) {
    slong order = 0;
    while (order < f.valid && arb_is_zero(f.at[ANCHOR] + order))
        order++;
    return order;
}

/* The sign of f for 0 < t <= reach, or 0 if it is not known. */
static int sign_beside_anchor(Pair f) {
    const slong order = order_of_zero(f);
    if (order == f.valid)
        return 0;
    return arb_is_positive(f.at[REACH] + order) - arb_is_negative(f.at[REACH] + order);
}

/* These return the coefficients that they made valid: 0 if the plain step's result stands. */

static slong cancel_common_zero(Anchored *anchored, NodeId id, Pair a, Pair b) {
    const slong order = order_of_zero(b);
    const slong valid = FLINT_MIN(a.valid, b.valid) - order;
    if (order == 0 || valid <= 0 || sign_beside_anchor(b) == 0)
        return 0;
    if (order_of_zero(a) < order) {
        anchored->has_pole[id] = sign_beside_anchor(a) != 0;
        return 0;
    }
    for (int where = ANCHOR; where <= REACH; where++)
        _arb_poly_div_series(pair_of(anchored, id).at[where], a.at[where] + order, valid,
                             b.at[where] + order, valid, valid, anchored->at_anchor.precision);
    return valid;
}

/* sqrt(t^2m g) = t^m sqrt(g). */
static slong root_of_zero(const Anchored *anchored, Pair result, Pair a) {
    const slong order = order_of_zero(a);
    const slong precision = anchored->at_anchor.precision;
    if (order == 0 || order % 2 != 0 || sign_beside_anchor(a) <= 0)
        return 0;
    const slong valid = a.valid - order;
    for (int where = ANCHOR; where <= REACH; where++) {
        arb_ptr root = result.at[where];
        _arb_poly_sqrt_series(root, a.at[where] + order, valid, valid, precision);
        for (slong factor = 0; factor < order / 2; factor++) {
            for (slong i = valid - 1; i >= 0; i--) {
                if (where == REACH)
                    arb_mul(root + i, root + i, anchored->t, precision);
                else
                    arb_zero(root + i);
                if (i > 0)
                    arb_add(root + i, root + i, root + i - 1, precision);
            }
        }
    }
    return valid;
}

/* With s = +-1 the value of u at the anchor: acos(s u) = 2 asin(sqrt((1 - s u)/2)) and
 * acosh u = 2 asinh(sqrt((u - 1)/2)). asin and acos of u follow from the first. */
static slong inverse_at_edge(const Anchored *anchored, const Node *node, Pair result, Pair u) {
    const bool is_hyperbolic = node_is_call(node, "acosh");
    const slong precision = anchored->at_anchor.precision;
    const slong edge = arb_is_one(u.at[ANCHOR]) ? 1 : arb_equal_si(u.at[ANCHOR], -1) ? -1 : 0;
    if (edge == 0 || (is_hyperbolic && edge < 0))
        return 0;
    const Pair gap = work_pair(anchored, u.valid);
    for (int where = ANCHOR; where <= REACH; where++) {
        _arb_vec_set(gap.at[where], u.at[where], u.valid);
        arb_sub_si(gap.at[where], gap.at[where], edge, precision);
        if (edge > 0 && !is_hyperbolic)
            _arb_vec_neg(gap.at[where], gap.at[where], u.valid);
        _arb_vec_scalar_mul_2exp_si(gap.at[where], gap.at[where], u.valid, -1);
    }
    const slong valid = root_of_zero(anchored, result, gap);
    const bool is_sine = node_is_call(node, "asin");
    arb_ptr angle = anchored->work + 2 * anchored->at_anchor.capacity;
    for (int where = ANCHOR; where <= REACH && valid > 0; where++) {
        (is_hyperbolic ? asinh_series : _arb_poly_asin_series)(angle, result.at[where], valid,
                                                               valid, precision);
        _arb_vec_scalar_mul_2exp_si(result.at[where], angle, valid, 1);
        if (is_sine == (edge > 0))
            _arb_vec_neg(result.at[where], result.at[where], valid);
        arb_const_pi(angle, precision);
        arb_mul_2exp_si(angle, angle, -1);
        arb_addmul_si(result.at[where], angle, is_sine ? edge : 1 - edge, precision);
    }
    return valid;
}

static slong choose_side(const Anchored *anchored, const Node *node, Pair result, Pair a, Pair b) {
    const Pair gap = work_pair(anchored, FLINT_MIN(a.valid, b.valid));
    for (int where = ANCHOR; where <= REACH; where++) {
        if (node->operation == OP_ABS)
            _arb_vec_set(gap.at[where], a.at[where], gap.valid);
        else
            _arb_vec_sub(gap.at[where], a.at[where], b.at[where], gap.valid,
                         anchored->at_anchor.precision);
    }
    const int sign = sign_beside_anchor(gap);
    for (int where = ANCHOR; where <= REACH && sign != 0; where++) {
        const Pair chosen = (sign > 0) == (node->operation == OP_MAX) ? a : b;
        (node->operation == OP_ABS && sign < 0 ? _arb_vec_neg : _arb_vec_set)(
            result.at[where], chosen.at[where], gap.valid);
    }
    return sign != 0 ? gap.valid : 0;
}

static slong step_with_care(Anchored *anchored, NodeId id, Pair a, Pair b) {
    const Node *node = &anchored->at_anchor.expr->nodes[id];
    const Pair result = pair_of(anchored, id);
    if (node->operation == OP_DIVIDE)
        return cancel_common_zero(anchored, id, a, b);
    if (node->operation == OP_ABS || node->operation == OP_MIN || node->operation == OP_MAX)
        return choose_side(anchored, node, result, a, b);
    if (node_is_call(node, "sqrt"))
        return root_of_zero(anchored, result, a);
    if (node_is_call(node, "acos") || node_is_call(node, "asin") || node_is_call(node, "acosh"))
        return inverse_at_edge(anchored, node, result, a);
    return 0;
}

static Growth growth_of_series(Pair f) {
    const slong order = FLINT_MIN(order_of_zero(f), f.valid - 1);
    arb_srcptr ratio = f.at[REACH] + order;
    arf_t least;
    arf_init(least);
    arb_get_abs_lbound_arf(least, ratio, DBL_MANT_DIG);
    const Growth growth = {(double)order, ball_size(ratio),
                           arf_get_d(least, ARF_RND_DOWN) * arf_sgn(arb_midref(ratio))};
    arf_clear(least);
    return growth;
}

/* A node with no series still has a first coefficient, if it is known to vanish at the anchor. */
static void follow_growth(Anchored *anchored, NodeId id) {
    const Expr *expr = anchored->at_anchor.expr;
    const NodeId *operands = expr->nodes[id].operands;
    const Pair result = pair_of(anchored, id);
    const double reach = ball_size(anchored->t);
    Growth *growths = anchored->growths;
    const Growth growth = operands[0] == NO_NODE || result.valid > 1
                              ? (Growth){0, INFINITY, 0}
                              : growth_of(expr, &expr->nodes[id], growths[operands[0]],
                                          growths[operands[operands[1] != NO_NODE]], reach);
    growths[id] = result.valid > 0 && growth.order <= 0 ? growth_of_series(result) : growth;
    if (result.valid > 0 || growth.order <= 0)
        return;
    arb_zero(result.at[ANCHOR]);
    arb_zero(result.at[REACH]);
    mag_set_d(arb_radref(result.at[REACH]), growth_bound(growth, reach));
    anchored->valid[id] = 1;
}

static void step(Anchored *anchored, NodeId id, const ClosedForm *anchor) {
    const Expr *expr = anchored->at_anchor.expr;
    const Node *node = &expr->nodes[id];
    series_step(&anchored->at_anchor, id);
    series_step(&anchored->over_reach, id);
    anchored->has_pole[id] = false;
    slong valid = anchored->at_anchor.terms;
    if (node->operands[0] != NO_NODE) {
        const Pair a = pair_of(anchored, node->operands[0]);
        const Pair b = node->operands[1] != NO_NODE ? pair_of(anchored, node->operands[1]) : a;
        valid = FLINT_MIN(a.valid, b.valid);
        const slong careful = valid > 0 ? step_with_care(anchored, id, a, b) : 0;
        valid = careful > 0 ? careful : valid;
    }
    const Pair result = pair_of(anchored, id);
    slong finite = 0;
    while (finite < valid && arb_is_finite(result.at[ANCHOR] + finite) &&
           arb_is_finite(result.at[REACH] + finite))
        finite++;
    anchored->valid[id] = finite;
    closed_form_step(anchored->forms, expr, id, anchor);
    if (anchored->forms[id].is_known && finite > 0)
        closed_form_get_ball(result.at[ANCHOR], &anchored->forms[id],
                             anchored->at_anchor.precision);
    follow_growth(anchored, id);
}

/* The series of anchor + direction t^power at t. */
static void set_argument(Series *series, const Approach *approach, const arb_t t, slong precision) {
    series_begin(series, series->capacity, precision);
    arb_set(series->x, t);
    arb_one(series->x + 1);
    if (approach->power == 2) {
        arb_sqr(series->x, t, precision);
        arb_mul_2exp_si(series->x + 1, t, 1);
        arb_one(series->x + 2);
    }
    if (approach->direction < 0)
        _arb_vec_neg(series->x, series->x, 3);
    closed_form_get_ball(series->scratch, approach->anchor, precision);
    arb_add(series->x, series->x, series->scratch, precision);
}

slong anchored_expand(Anchored *anchored, const Approach *approach, slong precision) {
    const Expr *expr = anchored->at_anchor.expr;
    arb_zero(anchored->t);
    set_argument(&anchored->at_anchor, approach, anchored->t, precision);
    arb_union(anchored->t, anchored->t, approach->reach, precision);
    set_argument(&anchored->over_reach, approach, anchored->t, precision);
    for (NodeId id = 0; id < expr->count; id++)
        step(anchored, id, approach->anchor);
    return anchored->valid[expr_root(expr)];
}
