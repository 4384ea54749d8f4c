#include "calculus/enclose/constant.h"

#include "calculus/enclose/interval_ball.h"
#include "calculus/expr/simplify.h"

#include <math.h>

static void enclose_in(Interval *value, const Expr *expr, NodeId root, Scope scope) {
    /* This spares a pass over the whole expression for each value of a table. */
    if (expr->nodes[root].operation == OP_RATIONAL) {
        interval_set_rational(value, expr->nodes[root].rational);
        return;
    }
    Expr simple = simplify(expr, root, scope);
    Evaluator evaluator;
    evaluator_init(&evaluator, &simple);
    interval_set(value, evaluate_between(&evaluator, 0, 0, mpfr_get_prec(value->ends[LOW].value)));
    evaluator_clear(&evaluator);
    expr_clear(&simple);
}

static bool is_zero(const Interval *value) {
    return interval_is_point(value) && mpfr_zero_p(value->ends[LOW].value);
}

bool constant_enclose(Interval *value, const Expr *expr, NodeId root) {
    enclose_in(value, expr, root, ON_REALS);
    if (is_zero(value))
        interval_set_doubles(value, 0, 0);
    return interval_is_bounded(value);
}

void constant_to_ball(arb_t ball, const Expr *expr, NodeId root, slong precision) {
    Interval value;
    interval_init(&value, precision);
    constant_enclose(&value, expr, root);
    interval_get_ball(ball, &value);
    interval_clear(&value);
}

bool constant_is_minus_zero(const Expr *expr, NodeId root) {
    if (expr->nodes[root].operation == OP_RATIONAL)
        return expr->nodes[root].is_minus_zero;
    Interval value;
    interval_init(&value, FIRST_PRECISION);
    enclose_in(&value, expr, root, ON_FLOATS);
    const bool is_minus = is_zero(&value) && mpfr_signbit(value.ends[LOW].value);
    interval_clear(&value);
    return is_minus;
}

/* An end, or if it is open the numbers just inside it, as a double whose last bit is set unless it
 * is exact. That rounds to a type with two bits fewer as the end itself would. */
static double round_to_odd(const End *end, int side) {
    const double cut = mpfr_get_d(end->value, MPFR_RNDZ);
    if (mpfr_cmp_d(end->value, cut) != 0)
        return double_from_bits(double_bits(cut) | 1);
    const bool stays = !end->is_open || double_bits(cut) % 2 == 1;
    return stays ? cut : nextafter(cut, side == LOW ? INFINITY : -INFINITY);
}

/* By the same way, with two bits more than a double. */
static Rounded round_to_double(const End *end, int side, Rounding rounding) {
    static const mpfr_rnd_t directions[ROUNDING_COUNT] = {[ROUND_NEAREST] = MPFR_RNDN,
                                                          [ROUND_ZERO] = MPFR_RNDZ,
                                                          [ROUND_UP] = MPFR_RNDU,
                                                          [ROUND_DOWN] = MPFR_RNDD};
    MPFR_DECL_INIT(inside, DBL_MANT_DIG + 2);
    const bool is_inexact = mpfr_set(inside, end->value, MPFR_RNDZ) != 0;
    if (is_inexact && mpfr_min_prec(inside) < mpfr_get_prec(inside))
        (mpfr_sgn(inside) > 0 ? mpfr_nextabove : mpfr_nextbelow)(inside);
    else if (!is_inexact && end->is_open && mpfr_min_prec(inside) < mpfr_get_prec(inside))
        (side == LOW ? mpfr_nextabove : mpfr_nextbelow)(inside);
    /* MPFR has nothing between zero and its least number, which rounds as all between would. */
    if (mpfr_zero_p(inside))
        mpfr_set(inside, end->value, MPFR_RNDZ);
    const double value = mpfr_get_d(inside, directions[rounding]);
    return (Rounded){value, mpfr_regular_p(inside) &&
                                (isinf(value) || mpfr_get_exp(inside) > DBL_MAX_EXP)};
}

Rounded interval_round_end(const Interval *value, int side, const NumberType *type,
                           Rounding rounding) {
    const End *end = &value->ends[side];
    return type_is_float64(type) ? round_to_double(end, side, rounding)
                                 : type_round(type, round_to_odd(end, side), rounding);
}

/* An infinity is a special, whether it is exact or an overflow. */
bool interval_round(Rounded *rounded, const Interval *value, const NumberType *type,
                    Rounding rounding) {
    *rounded = (Rounded){NAN, false};
    if (value->kind != INTERVAL_NUMBER)
        return value->kind == INTERVAL_NAN;
    *rounded = interval_round_end(value, HIGH, type, rounding);
    const Rounded low = interval_round_end(value, LOW, type, rounding);
    if (isnan(low.value) && isnan(rounded->value))
        return !signbit(low.value) == !signbit(rounded->value);
    return rounded->value == low.value && (rounded->overflows == low.overflows || isinf(low.value));
}

bool interval_holds_double(const Interval *value, double *held) {
    if (!interval_is_bounded(value))
        return false;
    *held = mpfr_get_d(value->ends[HIGH].value, MPFR_RNDN);
    return *held == mpfr_get_d(value->ends[LOW].value, MPFR_RNDN) &&
           interval_side(value, *held) == 0;
}

Rounded constant_round(const Expr *expr, NodeId root, const NumberType *type, Rounding rounding) {
    Rounded rounded;
    bool is_decided = false;
    for (mpfr_prec_t precision = FIRST_PRECISION; !is_decided && precision <= LAST_PRECISION;
         precision *= PRECISION_STEP) {
        Interval value;
        interval_init(&value, precision);
        const bool is_finite = constant_enclose(&value, expr, root);
        double held;
        if (precision == LAST_PRECISION && interval_holds_double(&value, &held))
            interval_set_doubles(&value, held, held);
        is_decided = is_finite && interval_round(&rounded, &value, type, rounding);
        interval_clear(&value);
    }
    return is_decided ? rounded : (Rounded){NAN, false};
}

/* Rounds each end of the enclosure in its own direction. */
static Bounds round_ends(const Expr *expr, NodeId root, mpfr_rnd_t of_low, mpfr_rnd_t of_high) {
    Interval value;
    interval_init(&value, LAST_PRECISION / PRECISION_STEP);
    Bounds rounded = {NAN, NAN};
    if (constant_enclose(&value, expr, root))
        rounded = (Bounds){mpfr_get_d(value.ends[LOW].value, of_low),
                           mpfr_get_d(value.ends[HIGH].value, of_high)};
    interval_clear(&value);
    return rounded;
}

double constant_to_double(const Expr *expr, NodeId root, mpfr_rnd_t direction) {
    const Bounds ends = round_ends(expr, root, direction, direction);
    return direction == MPFR_RNDD ? ends.low : ends.high;
}

Bounds constant_to_bounds(const Expr *expr, NodeId root) {
    return round_ends(expr, root, MPFR_RNDD, MPFR_RNDU);
}

bool constant_to_whole(mpz_t whole, const Expr *expr, NodeId root) {
    const Node *node = &expr->nodes[root];
    if (node->operation == OP_RATIONAL) {
        mpz_set(whole, mpq_numref(node->rational));
        return mpz_cmp_ui(mpq_denref(node->rational), 1) == 0;
    }
    enum { PRECISION = FIRST_PRECISION * PRECISION_STEP };
    Interval value;
    interval_init(&value, PRECISION);
    mpfr_srcptr low = value.ends[LOW].value;
    const bool is_whole = constant_enclose(&value, expr, root) && interval_is_point(&value) &&
                          mpfr_integer_p(low) &&
                          (mpfr_zero_p(low) || mpfr_get_exp(low) < PRECISION);
    if (is_whole)
        mpfr_get_z(whole, low, MPFR_RNDN);
    interval_clear(&value);
    return is_whole;
}

bool constant_to_integer(int64_t *integer, const Expr *expr, NodeId root, int bits) {
    mpz_t whole;
    mpz_init(whole);
    bool fits = constant_to_whole(whole, expr, root);
    const bool is_negative = mpz_sgn(whole) < 0;
    if (is_negative)
        mpz_com(whole, whole);
    fits &= mpz_sizeinbase(whole, 2) < (size_t)bits;
    uint64_t size = 0;
    if (fits)
        mpz_export(&size, NULL, 1, sizeof size, 0, 0, whole);
    *integer = is_negative ? -1 - (int64_t)size : (int64_t)size;
    mpz_clear(whole);
    return fits;
}
