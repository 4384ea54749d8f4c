#include "proof/real/bounder.h"

#include "calculus/rewrite/denominator.h"
#include "calculus/rewrite/dominant.h"
#include "proof/real/pole.h"

enum {
    LEAST_PRECISION = 192,
    MOST_PRECISION = 3072,
    USUAL_TERMS = 24,
    MOST_TERMS = 64,
    SPARE_TERMS = 8
};

/* From here on an exponential is far beyond any power of x. */
#define FAR_FROM_ZERO 64

static Expr as_ratio(const Expr *expr) {
    const Node *root = &expr->nodes[expr_root(expr)];
    const Node *top = root->operation == OP_DIVIDE ? &expr->nodes[root->operands[0]] : root;
    if (top == root || top->operation != OP_SUBTRACT || top->operands[1] != root->operands[1])
        return (Expr){0};
    Expr work = {0};
    const NodeId value = expr_import(&work, expr, top->operands[0]);
    const NodeId ratio =
        expr_binary(&work, OP_DIVIDE, value, expr_import(&work, expr, top->operands[1]));
    return expr_finish(&work, expr_binary(&work, OP_SUBTRACT, ratio, expr_integer(&work, 1)));
}

void bounder_init(Bounder *bounder, const Expr *expr, const Domain *domain) {
    /* Past the degree, the remainder of a polynomial vanishes. */
    double degree = 0;
    for (NodeId id = 0; id < expr->count; id++)
        degree = expr->nodes[id].is_polynomial ? greater(degree, expr->nodes[id].degree) : degree;
    const slong terms =
        expr->count > 2000
            ? SPARE_TERMS
            : (slong)lesser(greater(degree + (double)SPARE_TERMS, USUAL_TERMS), MOST_TERMS);
    *bounder = (Bounder){.domain = domain,
                         .most_terms = terms,
                         .precision = LEAST_PRECISION,
                         .coefficients = _arb_vec_init(terms + SPARE_TERMS)};
    series_init(&bounder->series, expr, terms + 1);
    anchored_init(&bounder->anchored, expr, terms + SPARE_TERMS);
    evaluator_init(&bounder->evaluator, expr);
    bounder->as_ratio = as_ratio(expr);
    evaluator_init(&bounder->ratio_evaluator, &bounder->as_ratio);
    arf_init(bounder->lower);
    arf_init(bounder->best_x);
    arf_set(bounder->best_x, domain->inner[LOW]);
}

void bounder_clear(Bounder *bounder) {
    _arb_vec_clear(bounder->coefficients, bounder->most_terms + SPARE_TERMS);
    series_clear(&bounder->series);
    anchored_clear(&bounder->anchored);
    evaluator_clear(&bounder->evaluator);
    evaluator_clear(&bounder->ratio_evaluator);
    expr_clear(&bounder->as_ratio);
    if (bounder->as_quotient.count > 0)
        anchored_clear(&bounder->anchored_quotient);
    expr_clear(&bounder->as_quotient);
    arf_clear(bounder->lower);
    arf_clear(bounder->best_x);
}

static void charge(Bounder *bounder, slong terms) {
    const Expr *expr = bounder->series.expr;
    double cost = 0;
    for (NodeId id = 0; id < expr->count; id++) {
        const Node *node = &expr->nodes[id];
        const bool is_dear = node->has_x && !node->is_polynomial && node->operation != OP_ADD &&
                             node->operation != OP_SUBTRACT;
        cost += is_dear ? 30 + (double)(terms * terms) / 2 : node->has_x ? (double)terms : 1;
    }
    bounder->work += cost * (double)bounder->precision / (double)LEAST_PRECISION;
}

void bounder_offer(Bounder *bounder, const arb_t value, const arb_t x) {
    if (!arb_is_finite(value))
        return;
    arf_t size;
    arf_t margin;
    arf_init(size);
    arf_init(margin);
    arb_get_abs_lbound_arf(size, value, LEAST_PRECISION);
    arf_mul_2exp_si(margin, bounder->lower, -80);
    arf_add(margin, margin, bounder->lower, LEAST_PRECISION, ARF_RND_UP);
    if (arf_cmp(size, margin) > 0)
        arf_set(bounder->best_x, arb_midref(x));
    arf_max(bounder->lower, bounder->lower, size);
    arf_clear(margin);
    arf_clear(size);
}

/* Whether a size is at most 2^-bits of the lower bound. */
static bool is_slight(const Bounder *bounder, const mag_t size, slong bits) {
    mag_t allowed;
    mag_init(allowed);
    arf_get_mag_lower(allowed, bounder->lower);
    mag_mul_2exp_si(allowed, allowed, -bits);
    const bool slight = mag_cmp(size, allowed) <= 0;
    mag_clear(allowed);
    return slight;
}

/* Raises the precision until cancellation leaves the value accurate. */
static arb_srcptr expand_at_point(Bounder *bounder, const arb_t x, const arb_t scale, slong terms) {
    for (;; bounder->precision *= 2) {
        charge(bounder, terms);
        arb_srcptr series = series_expand(&bounder->series, x, scale, terms, bounder->precision);
        if (!arb_is_finite(series) || bounder->precision >= MOST_PRECISION ||
            arb_rel_accuracy_bits(series) > 100 || is_slight(bounder, arb_radref(series), 100) ||
            (arf_is_zero(bounder->lower) && bounder->precision > (slong)2 * LEAST_PRECISION))
            return series;
    }
}

void bounder_try_point(Bounder *bounder, const arb_t x) {
    bounder_offer(bounder, expand_at_point(bounder, x, NULL, 1), x);
}

/* Raises `upper` to a bound on |c[0] + c[1] s + ...| for s from 0 to `direction`, which is +-1.
 * Horner's rule on both ends keeps the signs, so a maximum at s = 0 is bounded exactly. */
static void bound_polynomial(arf_t upper, arb_srcptr coefficients, slong count, int direction) {
    arf_t sum;
    arf_t term;
    arf_init(sum);
    arf_init(term);
    for (int sign = -1; sign <= 1; sign += 2) {
        arf_zero(sum);
        for (slong i = count - 1; i >= 0; i--) {
            const bool is_negated = (sign < 0) != (direction < 0 && i % 2 == 1);
            (is_negated ? arb_get_lbound_arf : arb_get_ubound_arf)(term, coefficients + i,
                                                                   LEAST_PRECISION);
            if (arf_sgn(sum) < 0)
                arf_zero(sum);
            (is_negated ? arf_sub : arf_add)(sum, sum, term, LEAST_PRECISION, ARF_RND_CEIL);
        }
        arf_max(upper, upper, sum);
    }
    arf_clear(term);
    arf_clear(sum);
}

/* The fewest terms whose remainder is too slight to matter, or else those with the least. */
static slong choose_terms(const Bounder *bounder, arb_srcptr remainders, slong count,
                          bool *is_enough) {
    mag_t best_size;
    mag_t size;
    mag_init(best_size);
    mag_init(size);
    mag_inf(best_size);
    slong best = 0;
    *is_enough = false;
    for (slong n = 1; n < count && !*is_enough && arb_is_finite(remainders + n); n++) {
        arb_get_mag(size, remainders + n);
        if (mag_cmp(size, best_size) < 0) {
            mag_set(best_size, size);
            best = n;
        }
        *is_enough = is_slight(bounder, size, PROOF_BITS + 4);
    }
    mag_clear(size);
    mag_clear(best_size);
    return best;
}

static bool is_inside(const Domain *domain, const arf_t x) {
    return arf_cmp(x, domain->inner[LOW]) >= 0 && arf_cmp(x, domain->inner[HIGH]) <= 0;
}

/* Taylor's theorem about the middle. False if f may not be smooth on the box. */
static bool bound_by_taylor(Bounder *bounder, Box *box) {
    arb_t middle;
    arb_t radius;
    arb_t whole;
    arb_init(middle);
    arb_init(radius);
    arb_init(whole);
    arf_add(arb_midref(middle), box->ends[LOW], box->ends[HIGH], bounder->precision + box->depth,
            ARF_RND_FLOOR);
    arb_mul_2exp_si(middle, middle, -1);
    arf_sub(arb_midref(radius), box->ends[HIGH], arb_midref(middle), bounder->precision,
            ARF_RND_CEIL);
    arb_set(whole, middle);
    arb_add_error(whole, radius);

    charge(bounder, box->terms);
    arb_srcptr remainders =
        series_expand(&bounder->series, whole, radius, box->terms + 1, bounder->precision);
    bool is_enough;
    const slong terms = arb_is_finite(remainders)
                            ? choose_terms(bounder, remainders, box->terms + 1, &is_enough)
                            : 0;
    arb_set(bounder->coefficients + terms, remainders + terms);
    arb_srcptr series = expand_at_point(bounder, middle, radius, FLINT_MAX(terms, 1));
    if (is_inside(bounder->domain, arb_midref(middle)))
        bounder_offer(bounder, series, middle);
    const bool is_smooth = terms > 0 && series_is_finite(series, terms);
    if (is_smooth) {
        _arb_vec_set(bounder->coefficients, series, terms);
        arf_zero(box->upper);
        bound_polynomial(box->upper, bounder->coefficients, terms + 1, -1);
        bound_polynomial(box->upper, bounder->coefficients, terms + 1, 1);
        box->terms = is_enough ? FLINT_MIN(terms + 1, box->terms) : bounder->most_terms;
    }
    arb_clear(whole);
    arb_clear(radius);
    arb_clear(middle);
    return is_smooth;
}

typedef enum { SIDE_FAILED, SIDE_BOUNDED, SIDE_HAS_POLE } SideOutcome;

static bool has_any_pole(const Anchored *anchored) {
    for (NodeId id = 0; id < anchored->at_anchor.expr->count; id++)
        if (anchored->has_pole[id])
            return true;
    return false;
}

static slong expand_quotient(Bounder *bounder, const Approach *approach) {
    const slong capacity = bounder->anchored.at_anchor.capacity;
    if (bounder->as_quotient.count == 0) {
        bounder->as_quotient = over_common_denominator(bounder->series.expr);
        anchored_init(&bounder->anchored_quotient, &bounder->as_quotient, capacity);
    }
    charge(bounder, 2 * capacity);
    return anchored_expand(&bounder->anchored_quotient, approach, bounder->precision);
}

/* Raises `upper` to a bound from the anchor to one end of the box. */
static SideOutcome bound_side(Bounder *bounder, const Interval *x, Approach approach,
                              const arb_t anchor, arf_t upper) {
    Anchored *anchored = &bounder->anchored;
    charge(bounder, anchored->at_anchor.capacity);
    charge(bounder, anchored->at_anchor.capacity);
    slong valid = anchored_expand(anchored, &approach, bounder->precision);
    if (valid == 0 && has_any_pole(anchored)) {
        if (has_pole(&bounder->evaluator, x, anchored->has_pole, mpfr_get_prec(x->ends[LOW].value)))
            return SIDE_HAS_POLE;
        valid = expand_quotient(bounder, &approach);
        anchored = &bounder->anchored_quotient;
    }
    if (valid == 0)
        return SIDE_FAILED;
    const NodeId root = expr_root(anchored->at_anchor.expr);
    bounder_offer(bounder, series_of(&anchored->at_anchor, root), anchor);
    arb_ptr coefficients = bounder->coefficients;
    arb_t power;
    arb_init(power);
    for (slong i = 0; i < valid; i++) {
        arb_pow_ui(power, approach.reach, (ulong)i, bounder->precision);
        arb_mul(coefficients + i, series_of(&anchored->over_reach, root) + i, power,
                bounder->precision);
    }
    bool is_enough;
    const slong terms = choose_terms(bounder, coefficients, valid, &is_enough);
    for (slong i = 0; i < terms; i++) {
        arb_pow_ui(power, approach.reach, (ulong)i, bounder->precision);
        arb_mul(coefficients + i, series_of(&anchored->at_anchor, root) + i, power,
                bounder->precision);
    }
    arb_clear(power);
    bound_polynomial(upper, coefficients, terms + 1, 1);
    return SIDE_BOUNDED;
}

/* `skipped_side` is the side of the anchor that lies outside the domain, or -1. */
static SideOutcome bound_by_anchor(Bounder *bounder, Box *box, const Interval *x,
                                   const ClosedForm *form, int skipped_side) {
    arb_t anchor;
    arb_t reach;
    arf_t upper;
    arb_init(anchor);
    arb_init(reach);
    arf_init(upper);
    const slong precision = mpfr_get_prec(x->ends[LOW].value);
    closed_form_get_ball(anchor, form, precision);
    SideOutcome outcome = SIDE_BOUNDED;
    bool has_side = false;
    for (int side = LOW; side <= HIGH && outcome == SIDE_BOUNDED; side++) {
        arb_sub_arf(reach, anchor, box->ends[side], precision);
        if (side == HIGH)
            arb_neg(reach, reach);
        if (side == skipped_side || arb_is_nonpositive(reach))
            continue;
        has_side = true;
        outcome = SIDE_FAILED;
        for (slong power = 1; power <= 2 && outcome == SIDE_FAILED; power++) {
            if (power == 2)
                arb_sqrt(reach, reach, 64);
            arb_get_ubound_arf(arb_midref(reach), reach, 64);
            mag_zero(arb_radref(reach));
            outcome = bound_side(bounder, x, (Approach){form, side == LOW ? -1 : 1, power, reach},
                                 anchor, upper);
        }
    }
    if (outcome == SIDE_BOUNDED && has_side)
        arf_min(box->upper, box->upper, upper);
    if (outcome == SIDE_HAS_POLE)
        arf_set(bounder->best_x, arb_midref(anchor));
    arf_clear(upper);
    arb_clear(reach);
    arb_clear(anchor);
    return outcome;
}

/* The trouble in a box is most likely at an end of the domain, or at its simplest number. */
static SideOutcome bound_by_anchors(Bounder *bounder, Box *box, const Interval *x) {
    const Domain *domain = bounder->domain;
    for (int side = LOW; side <= HIGH; side++) {
        if (!arf_equal(box->ends[side], domain->outer[side]) || !domain->forms[side].is_known)
            continue;
        const SideOutcome outcome = bound_by_anchor(bounder, box, x, &domain->forms[side], side);
        if (outcome != SIDE_FAILED)
            return outcome;
    }
    ClosedForm simplest;
    closed_form_init(&simplest);
    closed_form_simplest(&simplest, box->ends[LOW], box->ends[HIGH],
                         mpfr_get_prec(x->ends[LOW].value));
    const SideOutcome outcome = bound_by_anchor(bounder, box, x, &simplest, -1);
    closed_form_clear(&simplest);
    return outcome;
}

/* A range with one value gives a lower bound where a series has overflowed. */
static void bound_by_range(Bounder *bounder, Box *box, const Interval *range) {
    if (!interval_is_bounded(range))
        return;
    arb_t value;
    arb_t middle;
    arb_init(value);
    arb_init(middle);
    arf_ptr size = arb_midref(value);
    arf_set_mpfr(
        size, range->ends[mpfr_cmpabs(range->ends[HIGH].value, range->ends[LOW].value) > 0].value);
    arf_abs(size, size);
    arf_min(box->upper, box->upper, size);
    arf_add(arb_midref(middle), box->ends[LOW], box->ends[HIGH], bounder->precision + box->depth,
            ARF_RND_NEAR);
    arb_mul_2exp_si(middle, middle, -1);
    if (interval_is_point(range) && is_inside(bounder->domain, arb_midref(middle)))
        bounder_offer(bounder, value, middle);
    arb_clear(middle);
    arb_clear(value);
}

/* Far from 0 a quotient such as sinh(x)/cosh(x) has huge parts, whose ranges say nothing of it.
 * True if another form of it is bounded on the box. */
static bool bound_by_dominant_form(Bounder *bounder, Box *box) {
    const double low = arf_get_d(box->ends[LOW], ARF_RND_FLOOR);
    const double high = arf_get_d(box->ends[HIGH], ARF_RND_CEIL);
    if (!isfinite(high - low) || sizes_within((Bounds){low, high}).low < FAR_FROM_ZERO)
        return false;
    charge(bounder, bounder->most_terms);
    Expr form = dominant_form(bounder->series.expr, low, high, LEAST_PRECISION);
    Evaluator evaluator;
    evaluator_init(&evaluator, &form);
    const Interval *range =
        form.count > 0 ? evaluate_between(&evaluator, low, high, LEAST_PRECISION) : NULL;
    const bool is_bounded = range != NULL && interval_is_bounded(range);
    if (is_bounded)
        bound_by_range(bounder, box, range);
    evaluator_clear(&evaluator);
    expr_clear(&form);
    return is_bounded;
}

static BoxOutcome bound_by_intervals(Bounder *bounder, Box *box, const Interval *x) {
    charge(bounder, 4);
    if (bounder->as_ratio.count > 0)
        bound_by_range(bounder, box, evaluate_inside(&bounder->ratio_evaluator, x));
    const Interval *range = evaluate_inside(&bounder->evaluator, x);
    bound_by_range(bounder, box, range);
    return range->kind == INTERVAL_NAN ? BOX_UNDEFINED : BOX_BOUNDED;
}

/* Then either end gives the place of a pole. */
static bool is_as_narrow_as_a_double(const Box *box) {
    enum { DIGITS = 50, LEAST_EXPONENT = -200 };
    arf_t width;
    arf_init(width);
    arf_sub(width, box->ends[HIGH], box->ends[LOW], DIGITS, ARF_RND_UP);
    const bool is_tiny = arf_cmpabs_2exp_si(width, LEAST_EXPONENT) < 0;
    arf_mul_2exp_si(width, width, DIGITS);
    const bool is_narrow = is_tiny || arf_cmpabs(width, box->ends[LOW]) <= 0;
    arf_clear(width);
    return is_narrow;
}

BoxOutcome bounder_bound(Bounder *bounder, Box *box) {
    arf_pos_inf(box->upper);
    const bool is_smooth = bound_by_taylor(bounder, box);
    if (is_smooth && (box->terms < bounder->most_terms || arf_cmp(box->upper, bounder->lower) <= 0))
        return BOX_BOUNDED;
    Interval x;
    interval_init(&x, bounder->precision + box->depth);
    x.kind = INTERVAL_NUMBER;
    arf_get_mpfr(x.ends[LOW].value, box->ends[LOW], MPFR_RNDD);
    arf_get_mpfr(x.ends[HIGH].value, box->ends[HIGH], MPFR_RNDU);
    BoxOutcome outcome = bound_by_intervals(bounder, box, &x);
    if (outcome == BOX_BOUNDED && !is_smooth && arf_cmp(box->upper, bounder->lower) > 0 &&
        !bound_by_dominant_form(bounder, box) &&
        bound_by_anchors(bounder, box, &x) == SIDE_HAS_POLE) {
        outcome = BOX_HAS_POLE;
    } else if (outcome == BOX_UNDEFINED ||
               (arf_is_inf(box->upper) && is_as_narrow_as_a_double(box) &&
                has_pole(&bounder->evaluator, &x, NULL, bounder->precision + box->depth))) {
        outcome = outcome == BOX_UNDEFINED ? BOX_UNDEFINED : BOX_HAS_POLE;
        arf_set(
            bounder->best_x,
            box->ends[arf_cmpabs(box->ends[HIGH], box->ends[LOW]) < 0 && outcome == BOX_HAS_POLE]);
    }
    interval_clear(&x);
    return outcome;
}
