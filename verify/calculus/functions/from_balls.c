#include "calculus/functions/from_balls.h"
#include "calculus/functions/arb_poly.h"
#include "calculus/functions/special_series.h"

/* From 2^this on, I0 and cosh both pass MPFR's widest range of exponents. */
enum { OVERFLOW_EXPONENT = 63 };

int round_enclosure(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction, Enclosure *enclose,
                    slong guard_bits) {
    const slong precision = mpfr_get_prec(result) + guard_bits;
    arb_t point;
    arb_t ball;
    arf_t end;
    arb_init(point);
    arb_init(ball);
    arf_init(end);
    arf_set_mpfr(arb_midref(point), argument);
    enclose(ball, point, precision);
    mpfr_t low;
    mpfr_t high;
    mpfr_inits2(mpfr_get_prec(result), low, high, (mpfr_ptr)NULL);
    arb_get_lbound_arf(end, ball, precision);
    const int from_low = arf_get_mpfr(low, end, direction);
    arb_get_ubound_arf(end, ball, precision);
    const int from_high = arf_get_mpfr(high, end, direction);
    const int ternary =
        arb_is_finite(ball) && mpfr_equal_p(low, high) && from_low * from_high > 0 ? from_low : 0;
    if (ternary != 0)
        mpfr_set(result, low, direction);
    mpfr_clears(low, high, (mpfr_ptr)NULL);
    arf_clear(end);
    arb_clear(ball);
    arb_clear(point);
    return ternary;
}

int round_at_last(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction, Enclosure *enclose) {
    int ternary = 0;
    for (slong guard_bits = LEAST_GUARD_BITS; ternary == 0; guard_bits *= 3)
        ternary = round_enclosure(result, argument, direction, enclose, guard_bits);
    return ternary;
}

bool is_tiny_argument(mpfr_srcptr result, mpfr_srcptr argument) {
    return mpfr_get_exp(argument) < -(mpfr_get_prec(result) + mpfr_get_prec(argument) + 2);
}

int inverse_error_function(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    if (!mpfr_regular_p(argument) || mpfr_cmpabs_ui(argument, 1) >= 0)
        return mpfr_atanh(result, argument, direction); /* which has the same special values */
    return round_at_last(result, argument, direction, arb_hypgeom_erfinv);
}

static void enclose_i0(arb_t result, const arb_t argument, slong precision) {
    arb_t order;
    arb_init(order);
    arb_hypgeom_bessel_i(result, order, argument, precision);
    arb_clear(order);
}

int modified_bessel(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    if (!mpfr_regular_p(argument) || is_tiny_argument(result, argument) ||
        mpfr_get_exp(argument) > OVERFLOW_EXPONENT)
        return mpfr_cosh(result, argument, direction);
    return round_at_last(result, argument, direction, enclose_i0);
}

static void enclose_w(arb_t result, const arb_t argument, slong precision) {
    arb_lambertw(result, argument, 0, precision);
}

/* An argument is below -1/e where log(-argument) > -1. The logarithm is never that, so rounding it
 * down shows. */
static bool is_below_branch_point(mpfr_srcptr argument) {
    mpfr_t logarithm;
    mpfr_init2(logarithm, mpfr_get_prec(argument));
    mpfr_neg(logarithm, argument, MPFR_RNDN);
    const bool is_negative = mpfr_sgn(argument) < 0;
    if (is_negative)
        mpfr_log(logarithm, logarithm, MPFR_RNDD);
    const bool is_below = is_negative && mpfr_cmp_si(logarithm, -1) >= 0;
    mpfr_clear(logarithm);
    return is_below;
}

int lambert_w(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    if (!mpfr_regular_p(argument) || is_tiny_argument(result, argument))
        return mpfr_log1p(result, argument, direction);
    if (!is_below_branch_point(argument))
        return round_at_last(result, argument, direction, enclose_w);
    mpfr_set_nan(result);
    return 0;
}

static void enclose_erfcx(arb_t result, const arb_t argument, slong precision) {
    erfcx_series(result, argument, 1, 1, precision);
}

/* exp(-x) has the same special values, overflows, and rounds alike beside 0. */
int scaled_error_function(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    if (mpfr_regular_p(argument) && !is_tiny_argument(result, argument) &&
        (mpfr_sgn(argument) > 0 || mpfr_get_exp(argument) <= OVERFLOW_EXPONENT))
        return round_at_last(result, argument, direction, enclose_erfcx);
    mpfr_t negated;
    mpfr_init2(negated, mpfr_get_prec(argument));
    mpfr_neg(negated, argument, MPFR_RNDN);
    const int ternary = mpfr_exp(result, negated, direction);
    mpfr_clear(negated);
    return ternary;
}
