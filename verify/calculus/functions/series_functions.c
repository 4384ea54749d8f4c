#include "calculus/functions/series_functions.h"
#include "calculus/functions/arb_poly.h"

#include <stdbool.h>

void series_multiply(arb_ptr result, arb_srcptr a, slong a_length, arb_srcptr b, slong b_length,
                     slong terms, slong precision) {
    const slong length = FLINT_MIN(a_length + b_length - 1, terms);
    a_length = FLINT_MIN(a_length, length);
    b_length = FLINT_MIN(b_length, length);
    if (a_length >= b_length)
        _arb_poly_mullow_classical(result, a, a_length, b, b_length, length, precision);
    else
        _arb_poly_mullow_classical(result, b, b_length, a, a_length, length, precision);
    _arb_vec_zero(result + length, terms - length);
}

/* Sets all but the constant term, from f' = u' / sqrt(constant + sign u^2), or without the root. */
static void integrate_inverse(arb_ptr result, arb_srcptr u, slong length, slong terms,
                              slong precision, slong constant, slong sign, bool has_root) {
    if (length == 1 || terms == 1) {
        _arb_vec_zero(result, terms);
        return;
    }
    arb_ptr square = _arb_vec_init(terms);
    arb_ptr factor = _arb_vec_init(terms);
    arb_ptr slope = _arb_vec_init(terms);
    series_multiply(square, u, length, u, length, terms, precision);
    if (sign < 0)
        _arb_vec_neg(square, square, terms);
    arb_add_si(square, square, constant, precision);
    (has_root ? _arb_poly_rsqrt_series : _arb_poly_inv_series)(
        factor, square, FLINT_MIN(2 * length - 1, terms), terms, precision);
    _arb_poly_derivative(slope, u, length, precision);
    series_multiply(square, factor, terms, slope, length - 1, terms, precision);
    _arb_poly_integral(result, square, terms, precision);
    _arb_vec_clear(slope, terms);
    _arb_vec_clear(factor, terms);
    _arb_vec_clear(square, terms);
}

void asinh_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    integrate_inverse(result, u, length, terms, precision, 1, 1, true);
    arb_asinh(result, u, precision);
}

void acosh_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    integrate_inverse(result, u, length, terms, precision, -1, 1, true);
    arb_acosh(result, u, precision);
}

void atanh_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    integrate_inverse(result, u, length, terms, precision, 1, -1, false);
    arb_atanh(result, u, precision);
}

/* exp(factor u). */
static void scaled_exp(arb_ptr result, const arb_t factor, arb_srcptr u, slong length, slong terms,
                       slong precision) {
    arb_ptr scaled = _arb_vec_init(length);
    _arb_vec_scalar_mul(scaled, u, length, factor, precision);
    _arb_poly_exp_series(result, scaled, length, terms, precision);
    _arb_vec_clear(scaled, length);
}

/* tanh u = s (2 / (1 + exp(-2 s u)) - 1), with the sign s that keeps the exponential small. */
void tanh_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    arb_t factor;
    arb_init(factor);
    arb_set_si(factor, arf_sgn(arb_midref(u)) < 0 ? 2 : -2);
    arb_ptr denominator = _arb_vec_init(terms);
    scaled_exp(denominator, factor, u, length, terms, precision);
    arb_add_ui(denominator, denominator, 1, precision);
    _arb_poly_inv_series(result, denominator, terms, terms, precision);
    arb_neg(factor, factor);
    _arb_vec_scalar_mul(result, result, terms, factor, precision);
    arb_tanh(result, u, precision);
    _arb_vec_clear(denominator, terms);
    arb_clear(factor);
}

static void exp_in_base(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision,
                        ulong base) {
    arb_t logarithm;
    arb_init(logarithm);
    arb_log_ui(logarithm, base, precision);
    scaled_exp(result, logarithm, u, length, terms, precision);
    arb_clear(logarithm);
}

void exp2_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    exp_in_base(result, u, length, terms, precision, 2);
}

void exp10_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    exp_in_base(result, u, length, terms, precision, 10);
}

void expm1_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    _arb_poly_exp_series(result, u, length, terms, precision);
    arb_expm1(result, u, precision);
}

static void log_in_base(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision,
                        ulong base) {
    arb_t logarithm;
    arb_init(logarithm);
    arb_log_ui(logarithm, base, precision);
    _arb_poly_log_series(result, u, length, terms, precision);
    _arb_vec_scalar_div(result, result, terms, logarithm, precision);
    arb_clear(logarithm);
}

void log2_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    log_in_base(result, u, length, terms, precision, 2);
}

void log10_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    log_in_base(result, u, length, terms, precision, 10);
}

/* cbrt u = s exp(log(s u) / 3), with s the sign of u. */
void cbrt_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    const bool is_negative = arb_is_negative(u);
    arb_ptr logarithm = _arb_vec_init(terms);
    (is_negative ? _arb_vec_neg : _arb_vec_set)(result, u, length);
    _arb_poly_log_series(logarithm, result, length, terms, precision);
    for (slong i = 0; i < terms; i++)
        arb_div_ui(logarithm + i, logarithm + i, 3, precision);
    _arb_poly_exp_series(result, logarithm, terms, terms, precision);
    if (is_negative)
        _arb_vec_neg(result, result, terms);
    _arb_vec_clear(logarithm, terms);
}
