#include "calculus/functions/rescaled.h"

#include "calculus/functions/arb_poly.h"
#include "calculus/functions/from_balls.h"

static void divide_by_pi(arb_ptr result, slong terms, slong precision) {
    arb_t pi;
    arb_init(pi);
    arb_const_pi(pi, precision);
    _arb_vec_scalar_div(result, result, terms, pi, precision);
    arb_clear(pi);
}

static void expm1_in_base(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision,
                          ulong base) {
    arb_t logarithm;
    arb_init(logarithm);
    arb_log_ui(logarithm, base, precision);
    arb_ptr scaled = _arb_vec_init(length);
    _arb_vec_scalar_mul(scaled, u, length, logarithm, precision);
    expm1_series(result, scaled, length, terms, precision);
    _arb_vec_clear(scaled, length);
    arb_clear(logarithm);
}

static void log1p_in_base(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision,
                          ulong base) {
    arb_t logarithm;
    arb_init(logarithm);
    arb_log_ui(logarithm, base, precision);
    _arb_poly_log1p_series(result, u, length, terms, precision);
    _arb_vec_scalar_div(result, result, terms, logarithm, precision);
    arb_clear(logarithm);
}

void asinpi_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    _arb_poly_asin_series(result, u, length, terms, precision);
    divide_by_pi(result, terms, precision);
}

static void enclose_asinpi(arb_t result, const arb_t argument, slong precision) {
    asinpi_series(result, argument, 1, 1, precision);
}

void acospi_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    _arb_poly_acos_series(result, u, length, terms, precision);
    divide_by_pi(result, terms, precision);
}

static void enclose_acospi(arb_t result, const arb_t argument, slong precision) {
    acospi_series(result, argument, 1, 1, precision);
}

void atanpi_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    _arb_poly_atan_series(result, u, length, terms, precision);
    divide_by_pi(result, terms, precision);
}

static void enclose_atanpi(arb_t result, const arb_t argument, slong precision) {
    atanpi_series(result, argument, 1, 1, precision);
}

void exp2m1_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    expm1_in_base(result, u, length, terms, precision, 2);
}

static void enclose_exp2m1(arb_t result, const arb_t argument, slong precision) {
    exp2m1_series(result, argument, 1, 1, precision);
}

void exp10m1_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    expm1_in_base(result, u, length, terms, precision, 10);
}

static void enclose_exp10m1(arb_t result, const arb_t argument, slong precision) {
    exp10m1_series(result, argument, 1, 1, precision);
}

void log2p1_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    log1p_in_base(result, u, length, terms, precision, 2);
}

static void enclose_log2p1(arb_t result, const arb_t argument, slong precision) {
    log2p1_series(result, argument, 1, 1, precision);
}

void log10p1_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    log1p_in_base(result, u, length, terms, precision, 10);
}

static void enclose_log10p1(arb_t result, const arb_t argument, slong precision) {
    log10p1_series(result, argument, 1, 1, precision);
}

/* By Niven's theorem, these three are binary fractions only at 0 and at 1 in size. */
int asinpi_value(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    if (!mpfr_regular_p(argument) || mpfr_cmpabs_ui(argument, 1) > 0)
        return mpfr_asin(result, argument, direction);
    return mpfr_cmpabs_ui(argument, 1) == 0
               ? mpfr_div_2ui(result, argument, 1, direction)
               : round_at_last(result, argument, direction, enclose_asinpi);
}

int acospi_value(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    if (!mpfr_number_p(argument) || mpfr_cmpabs_ui(argument, 1) > 0)
        return mpfr_acos(result, argument, direction);
    if (mpfr_cmpabs_ui(argument, 1) == 0)
        return mpfr_set_si(result, mpfr_sgn(argument) < 0, direction);
    return mpfr_zero_p(argument) || is_tiny_argument(result, argument)
               ? mpfr_d_sub(result, 0.5, argument, direction)
               : round_at_last(result, argument, direction, enclose_acospi);
}

/* Then 2/argument is under half an ULP of any result from 1/4 up. */
static bool is_huge_argument(mpfr_srcptr result, mpfr_srcptr argument) {
    return mpfr_get_exp(argument) > mpfr_get_prec(result) + 4;
}

/* Far out, half of tanh rounds alike. */
int atanpi_value(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    if (!mpfr_regular_p(argument) || is_huge_argument(result, argument)) {
        const int ternary = mpfr_tanh(result, argument, direction);
        mpfr_div_2ui(result, result, 1, direction);
        return ternary;
    }
    return mpfr_cmpabs_ui(argument, 1) == 0
               ? mpfr_div_2ui(result, argument, 2, direction)
               : round_at_last(result, argument, direction, enclose_atanpi);
}

/* Far below 0, expm1 rounds alike. A power that is inexact at this precision is so far from every
 * number of the result's that the 1 hardly matters, or else is no binary fraction. */
static int power_less_one(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction,
                          MpfrFunction *power_of, Enclosure *enclose) {
    const mpfr_prec_t precision = mpfr_get_prec(result) + 2;
    if (!mpfr_regular_p(argument) || mpfr_cmp_si(argument, -precision) < 0)
        return mpfr_expm1(result, argument, direction);
    mpfr_t power;
    mpfr_init2(power, 2 * precision);
    const bool is_exact = power_of(power, argument, MPFR_RNDN) == 0;
    const int ternary = mpfr_inf_p(power) ? power_of(result, argument, direction)
                        : is_exact        ? mpfr_sub_ui(result, power, 1, direction)
                                          : round_at_last(result, argument, direction, enclose);
    mpfr_clear(power);
    return ternary;
}

/* A sum that is a power of the base needs one more bit than the argument. Beyond a huge power, only
 * the side of its exponent matters. */
static int log_of_one_more(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction,
                           MpfrFunction *log_of, Enclosure *enclose) {
    enum { EXPONENT_BITS = 64 };
    if (!mpfr_regular_p(argument) || mpfr_cmp_si(argument, -1) <= 0)
        return mpfr_log1p(result, argument, direction);
    mpfr_t value;
    mpfr_init2(value, mpfr_get_prec(argument) + EXPONENT_BITS);
    MPFR_DECL_INIT(little, 2);
    mpfr_set_ui_2exp(little, 1, -mpfr_get_prec(result) - 2, MPFR_RNDN);
    const int ternary =
        mpfr_add_ui(value, argument, 1, MPFR_RNDN) == 0 ? log_of(result, value, direction)
        : is_huge_argument(result, argument) && log_of(value, argument, MPFR_RNDN) == 0
            ? mpfr_add(result, value, little, direction)
            : round_at_last(result, argument, direction, enclose);
    mpfr_clear(value);
    return ternary;
}

int exp2m1_value(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    return power_less_one(result, argument, direction, mpfr_exp2, enclose_exp2m1);
}

int exp10m1_value(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    return power_less_one(result, argument, direction, mpfr_exp10, enclose_exp10m1);
}

int log2p1_value(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    return log_of_one_more(result, argument, direction, mpfr_log2, enclose_log2p1);
}

int log10p1_value(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    return log_of_one_more(result, argument, direction, mpfr_log10, enclose_log10p1);
}
