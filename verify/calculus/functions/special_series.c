#include "calculus/functions/special_series.h"
#include "calculus/functions/arb_poly.h"
#include <stdbool.h>

/* A negative u goes by log |gamma u| = log pi - log |sin pi u| - log gamma(1 - u). */
void lgamma_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    if (!arb_is_negative(u)) {
        _arb_poly_lgamma_series(result, u, length, terms, precision);
        return;
    }
    arb_ptr work = _arb_vec_init(terms);
    arb_ptr part = _arb_vec_init(terms);
    _arb_poly_sin_pi_series(work, u, length, terms, precision);
    if (arb_is_negative(work))
        _arb_vec_neg(work, work, terms);
    _arb_poly_log_series(part, work, terms, terms, precision);
    _arb_vec_neg(work, u, length);
    arb_add_ui(work, work, 1, precision);
    _arb_poly_lgamma_series(result, work, length, terms, precision);
    _arb_vec_add(result, result, part, terms, precision);
    _arb_vec_neg(result, result, terms);
    arb_const_pi(work, precision);
    arb_log(work, work, precision);
    arb_add(result, result, work, precision);
    _arb_vec_clear(part, terms);
    _arb_vec_clear(work, terms);
}

/* Sets all but the constant term of an inverse function y(u), from y' = slope(y) u'. Each term
 * needs only those before it. The slope has twice its length to work in, after it. */
static void integrate_inverse(arb_ptr y, arb_srcptr u, slong length, slong terms, slong precision,
                              void (*slope)(arb_ptr, arb_srcptr, slong, slong)) {
    arb_ptr slopes = _arb_vec_init(3 * terms);
    arb_t step;
    arb_init(step);
    for (slong n = 1; n < terms; n++) {
        slope(slopes, y, n, precision);
        arb_zero(y + n);
        for (slong k = 1; k <= n && k < length; k++) {
            arb_mul_si(step, u + k, k, precision);
            arb_addmul(y + n, step, slopes + n - k, precision);
        }
        arb_div_si(y + n, y + n, n, precision);
    }
    arb_clear(step);
    _arb_vec_clear(slopes, 3 * terms);
}

/* sqrt(pi)/2 exp(y^2) */
static void slope_of_erfinv(arb_ptr slope, arb_srcptr y, slong terms, slong precision) {
    arb_ptr work = slope + terms;
    series_multiply(work, y, terms, y, terms, terms, precision);
    _arb_poly_exp_series(slope, work, terms, terms, precision);
    arb_const_sqrt_pi(work, precision);
    arb_mul_2exp_si(work, work, -1);
    _arb_vec_scalar_mul(slope, slope, terms, work, precision);
}

void erfinv_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    arb_hypgeom_erfinv(result, u, precision);
    integrate_inverse(result, u, length, terms, precision, slope_of_erfinv);
}

/* exp(-y)/(1 + y) */
static void slope_of_lambertw(arb_ptr slope, arb_srcptr y, slong terms, slong precision) {
    arb_ptr work = slope + terms;
    arb_ptr power = work + terms;
    _arb_vec_neg(work, y, terms);
    _arb_poly_exp_series(power, work, terms, terms, precision);
    _arb_vec_set(work, y, terms);
    arb_add_ui(work, work, 1, precision);
    _arb_poly_div_series(slope, power, terms, work, terms, terms, precision);
}

void lambertw_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    arb_lambertw(result, u, 0, precision);
    integrate_inverse(result, u, length, terms, precision, slope_of_lambertw);
}

typedef enum { BESSEL_J, BESSEL_Y, BESSEL_I } Bessel;

/* Arb loses bits to cancellation, which it leaves to its caller to win back. */
static void bessel_at(arb_t value, Bessel kind, slong order, const arb_t x, slong precision) {
    enum { TRIES = 4 };
    arb_t nu;
    arb_init(nu);
    arb_set_si(nu, order);
    for (slong extra = 0; extra < TRIES; extra++) {
        (kind == BESSEL_J   ? arb_hypgeom_bessel_j
         : kind == BESSEL_Y ? arb_hypgeom_bessel_y
                            : arb_hypgeom_bessel_i)(value, nu, x, (precision + 16) << extra);
        if (!arb_is_finite(value) || arb_rel_accuracy_bits(value) >= precision)
            break;
    }
    arb_clear(nu);
}

/* The orders from 0 to count - 1, at an exact x, by C(n-1) +- C(n+1) = 2 n C(n)/x. It is run in the
 * direction in which it is stable for a small x: up for Y, and down for the others. */
static void bessel_orders(arb_ptr values, Bessel kind, slong count, const arb_t x,
                          slong precision) {
    if (arb_is_zero(x) && kind != BESSEL_Y) {
        _arb_vec_zero(values, count);
        arb_one(values);
        return;
    }
    const slong way = kind == BESSEL_Y ? 1 : -1;
    slong n = kind == BESSEL_Y ? 0 : count - 1;
    bessel_at(values + n, kind, n, x, precision);
    bessel_at(values + n + way, kind, n + way, x, precision);
    for (n += way; n > 0 && n < count - 1; n += way) {
        arb_ptr next = values + n + way;
        arb_mul_si(next, values + n, 2 * n, precision);
        arb_div(next, next, x, precision);
        (kind == BESSEL_I ? arb_add : arb_sub)(next, next, values + n - way, precision);
    }
}

/* At least |C(n)| on the ball, for each order below the count and for all lower ones. |J(n)| <= 1
 * and |I(n)| <= I(0), which rises with |x|. |Y(n)| <= sqrt(J(n)^2 + Y(n)^2), which falls with x and
 * rises with n, by Nicholson's integral (DLMF 10.9.30). */
static void bound_orders(arb_ptr bounds, Bessel kind, slong count, const arb_t ball) {
    enum { PRECISION = 64 };
    arb_t end;
    arb_init(end);
    (kind == BESSEL_Y ? arb_get_lbound_arf : arb_get_abs_ubound_arf)(arb_midref(end), ball,
                                                                     PRECISION);
    if (kind == BESSEL_Y)
        bessel_orders(bounds, kind, count, end, PRECISION);
    else if (kind == BESSEL_I)
        bessel_at(bounds, kind, 0, end, PRECISION);
    for (slong n = count - 1; n >= 0; n--) {
        arb_abs(bounds + n, bounds + (kind == BESSEL_Y ? n : 0));
        arb_add_ui(bounds + n, bounds + n, kind != BESSEL_I, PRECISION);
    }
    arb_clear(end);
}

/* f(u), from the coefficients of f at the constant term of u. */
static void compose_at(arb_ptr result, arb_srcptr own, arb_srcptr u, slong length, slong terms,
                       slong precision) {
    arb_ptr change = _arb_vec_init(length);
    _arb_vec_set(change + 1, u + 1, length - 1);
    _arb_vec_zero(result, terms);
    _arb_poly_compose_series(result, own, length > 1 ? terms : 1, change, length,
                             length > 1 ? terms : 1, precision);
    _arb_vec_clear(change, length);
}

/* A derivative is a mean of two neighbouring orders, 2 C'(n) = C(n-1) -+ C(n+1), with C(-1) =
 * -+C(1). So derivative k is within the bound of order + k. It is taken at the middle of the ball,
 * and the next one bounds its change from there. */
static void bessel_series(arb_ptr result, Bessel kind, slong order, arb_srcptr u, slong length,
                          slong terms, slong precision) {
    if (kind == BESSEL_Y && !arb_is_positive(u)) {
        _arb_vec_indeterminate(result, terms);
        return;
    }
    const slong count = order + terms + 1;
    arb_ptr values = _arb_vec_init(count);
    arb_ptr room = _arb_vec_init(count);
    arb_ptr bounds = _arb_vec_init(count);
    arb_ptr own = _arb_vec_init(terms);
    arb_t part;
    arb_init(part);
    arb_get_mid_arb(part, u);
    const slong working = precision + 2 * terms; /* for the recurrences */
    bessel_orders(values, kind, count, part, working);
    if (!arb_is_exact(u))
        bound_orders(bounds, kind, count, u);
    arb_get_rad_arb(part, u);
    for (slong k = 0; k < terms; k++) {
        arb_mul(own + k, bounds + order + k + 1, part, precision);
        arb_set(room, values + order);
        arb_add_error(room, own + k);
        arb_swap(own + k, room);
        arb_div_si(part, part, k + 1, precision);
        for (slong n = 0; n < count - k - 1; n++) {
            arb_set(room + n, values + labs(n - 1));
            if (n == 0 && kind != BESSEL_I)
                arb_neg(room, room);
            (kind == BESSEL_I ? arb_add : arb_sub)(room + n, room + n, values + n + 1, working);
            arb_div_si(room + n, room + n, 2 * (k + 1), working);
        }
        _arb_vec_swap(values, room, count);
    }
    compose_at(result, own, u, length, terms, precision);
    arb_clear(part);
    _arb_vec_clear(own, terms);
    _arb_vec_clear(bounds, count);
    _arb_vec_clear(room, count);
    _arb_vec_clear(values, count);
}

void j0_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    bessel_series(result, BESSEL_J, 0, u, length, terms, precision);
}

void j1_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    bessel_series(result, BESSEL_J, 1, u, length, terms, precision);
}

void y0_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    bessel_series(result, BESSEL_Y, 0, u, length, terms, precision);
}

void y1_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    bessel_series(result, BESSEL_Y, 1, u, length, terms, precision);
}

void i0_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    bessel_series(result, BESSEL_I, 0, u, length, terms, precision);
}

enum { FAR_FOR_ERFCX = 16 };

/* Coefficient n is (-1)^n 2/sqrt(pi) times the integral of (2t)^n/n! exp(-t^2 - 2xt) over t > 0.
 * For x > 0 that is (-1)^n U((n + 1)/2, 1/2, x^2)/sqrt(pi). For a small or negative x it comes from
 * y' = 2xy - 2/sqrt(pi), which cancels little there. */
static void erfcx_coefficients(arb_ptr values, const arb_t x, slong terms, slong precision) {
    arb_t square;
    arb_t root;
    arb_t first;
    arb_t half;
    arb_init(square);
    arb_init(root);
    arb_init(first);
    arb_init(half);
    arb_sqr(square, x, ARF_PREC_EXACT);
    arb_const_sqrt_pi(root, precision);
    arb_set_d(half, 0.5);
    const bool is_far = arf_cmp_si(arb_midref(x), FAR_FOR_ERFCX) >= 0;
    for (slong n = 0; n < terms; n++) {
        if (is_far) {
            arb_mul_si(first, half, n + 1, precision);
            arb_hypgeom_u(values + n, first, half, square, precision);
            arb_div(values + n, values + n, root, precision);
            arb_mul_si(values + n, values + n, n % 2 == 0 ? 1 : -1, precision);
        } else if (n == 0) {
            arb_hypgeom_erfc(values, x, precision);
            arb_exp(first, square, precision);
            arb_mul(values, values, first, precision);
        } else {
            arb_inv(first, root, precision);
            arb_neg(first, first);
            arb_set(values + n, n == 1 ? first : values + n - 2);
            arb_addmul(values + n, values + n - 1, x, precision);
            arb_mul_2exp_si(values + n, values + n, 1);
            arb_div_si(values + n, values + n, n, precision);
        }
    }
    arb_clear(half);
    arb_clear(first);
    arb_clear(root);
    arb_clear(square);
}

/* By that integral each coefficient is monotonic, so those at the ends of a ball enclose it. */
void erfcx_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    const slong working = precision + FAR_FOR_ERFCX * terms;
    arb_ptr values = _arb_vec_init(2 * terms);
    arb_t end;
    arb_init(end);
    arb_get_lbound_arf(arb_midref(end), u, working);
    erfcx_coefficients(values, end, terms, working);
    arb_get_ubound_arf(arb_midref(end), u, working);
    erfcx_coefficients(values + terms, end, terms, working);
    for (slong n = 0; n < terms; n++)
        arb_union(values + n, values + n, values + terms + n, working);
    compose_at(result, values, u, length, terms, precision);
    arb_clear(end);
    _arb_vec_clear(values, 2 * terms);
}

/* Arb's erfc of a large ball has no correct digit. */
void erfc_series(arb_ptr result, arb_srcptr u, slong length, slong terms, slong precision) {
    _arb_hypgeom_erfc_series(result, u, length, terms, precision);
    if (arb_is_exact(u) || arf_cmp_si(arb_midref(u), FAR_FOR_ERFCX) < 0 ||
        arb_rel_accuracy_bits(u) < DBL_MANT_DIG)
        return;
    arb_t decay;
    arb_init(decay);
    arb_sqr(decay, u, precision);
    arb_neg(decay, decay);
    arb_exp(decay, decay, precision);
    erfcx_series(result, u, 1, 1, precision);
    arb_mul(result, result, decay, precision);
    arb_clear(decay);
}
