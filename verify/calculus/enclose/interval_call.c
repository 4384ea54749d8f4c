#include "calculus/enclose/interval_call.h"

#include "calculus/enclose/interval_ball.h"
#include "calculus/functions/functions.h"

/* Reducing an angle takes as many bits of pi as its exponent, so larger ones are not reduced. */
enum { MAX_ANGLE_EXPONENT = 1 << 14 };

/* For a function that is strictly monotonic on a. Here alone the result may be a. */
static void map_ends(Interval *result, const Function *function, const Interval *a,
                     bool is_rising) {
    for (int side = LOW; side <= HIGH; side++) {
        const End *end = &a->ends[is_rising ? side : HIGH - side];
        result->ends[side].is_open =
            function->mpfr(result->ends[side].value, end->value, rounding_of_end(side)) != 0 ||
            end->is_open;
    }
    interval_finish_ends(result);
}

static bool is_reducible(const Interval *a) {
    for (int side = LOW; side <= HIGH; side++)
        if (mpfr_regular_p(a->ends[side].value) &&
            mpfr_get_exp(a->ends[side].value) > MAX_ANGLE_EXPONENT)
            return false;
    return true;
}

/* A wave of half turns has its peaks at multiples of 1/2, where an open end must stay open. This is
 * +1 if it rises throughout, -1 if it falls, and 0 if the interval holds such a multiple. */
static int way_of_half_turns(const Function *function, const Interval *a) {
    if (strstr(function->name, "pi") == NULL ||
        !(fabs(mpfr_get_d(a->ends[LOW].value, MPFR_RNDN)) < INT32_MAX))
        return 0;
    const double quarter = floor(2 * mpfr_get_d(a->ends[LOW].value, MPFR_RNDD));
    if (mpfr_cmp_d(a->ends[HIGH].value, (quarter + 1) / 2) > 0)
        return 0;
    const int64_t of_sine = (int64_t)quarter + (function->name[0] == 'c');
    return ((of_sine + 1) & 2) == 0 ? 1 : -1;
}

static void call_wave(Interval *result, const Function *function, const Interval *a) {
    if (interval_reaches_infinity(a)) {
        result->kind = INTERVAL_UNKNOWN;
        return;
    }
    /* The signs of its zeros follow another rule than their neighbours'. */
    const int way = way_of_half_turns(function, a);
    if (way != 0) {
        map_ends(result, function, a, way > 0);
        if (!mpfr_zero_p(result->ends[LOW].value) && !mpfr_zero_p(result->ends[HIGH].value))
            return;
    }
    MPFR_DECL_INIT(reach, 32);
    mpfr_sub(reach, a->ends[HIGH].value, a->ends[LOW].value, MPFR_RNDU);
    mpfr_mul_2ui(reach, reach, 2, MPFR_RNDU);
    if (!is_reducible(a) || mpfr_cmp_ui(reach, 2) >= 0) {
        interval_set_doubles(result, -1, 1);
        return;
    }
    interval_finish_point(result,
                          function->mpfr(result->ends[LOW].value, a->ends[LOW].value, MPFR_RNDD));
    for (int side = LOW; side <= HIGH; side++) {
        End *end = &result->ends[side];
        (side == LOW ? mpfr_sub : mpfr_add)(end->value, end->value, reach, rounding_of_end(side));
        if (mpfr_cmpabs_ui(end->value, 1) > 0)
            mpfr_set_si(end->value, side == LOW ? -1 : 1, MPFR_RNDN);
        end->is_open = false;
    }
}

/* Across a pole less than 1 wide, the tangent goes from positive to negative. */
static void call_tangent(Interval *result, const Function *function, const Interval *a) {
    MPFR_DECL_INIT(width, 32);
    mpfr_sub(width, a->ends[HIGH].value, a->ends[LOW].value, MPFR_RNDU);
    result->kind = INTERVAL_UNKNOWN;
    if (!is_reducible(a) || mpfr_cmp_ui(width, 1) >= 0)
        return;
    map_ends(result, function, a, true);
    if (mpfr_greater_p(result->ends[LOW].value, result->ends[HIGH].value))
        result->kind = INTERVAL_UNKNOWN;
}

/* By the ends where the slope keeps its sign, and else by the ball. */
static void call_by_series(Interval *result, const Function *function, const Interval *a) {
    enum { RISING_FROM = 2 };
    if (function->shape == SHAPE_GAMMA && interval_side(a, RISING_FROM) > 0) {
        map_ends(result, function, a, true);
        return;
    }
    arb_ptr argument = _arb_vec_init(4);
    arb_ptr series = argument + 2;
    interval_get_ball(argument, a);
    arb_one(argument + 1);
    _arb_vec_indeterminate(series, 2);
    if (arb_is_finite(argument) && is_reducible(a))
        function_series(function)(series, argument, 2, 2, mpfr_get_prec(result->ends[LOW].value));
    if (arb_is_finite(series) && arb_is_finite(series + 1) && arb_is_nonzero(series + 1))
        map_ends(result, function, a, arb_is_positive(series + 1));
    else
        interval_set_ball(result, series);
    _arb_vec_clear(argument, 4);
}

void interval_call(Interval *result, const Function *function, const Interval *a) {
    if (interval_inherits_kind(result, a))
        return;
    const bool is_periodic = function->shape == SHAPE_WAVE || function->shape == SHAPE_TANGENT ||
                             function->shape == SHAPE_BESSEL;
    if (interval_is_single(a) && (!is_periodic || is_reducible(a))) {
        interval_finish_point(
            result, function->mpfr(result->ends[LOW].value, a->ends[LOW].value, MPFR_RNDD));
        interval_finish_ends(result);
        if (result->kind == INTERVAL_UNKNOWN)
            result->kind = INTERVAL_NAN;
    } else if (interval_side(a, function->lowest) < 0 || interval_side(a, function->highest) > 0) {
        result->kind = INTERVAL_NAN;
    } else if (function->shape == SHAPE_WAVE) {
        call_wave(result, function, a);
    } else if (function->shape == SHAPE_TANGENT) {
        call_tangent(result, function, a);
    } else if (function->shape == SHAPE_GAMMA || function->shape == SHAPE_BESSEL) {
        call_by_series(result, function, a);
    } else if (function->shape == SHAPE_VALLEY) {
        interval_abs(result, a);
        map_ends(result, function, result, true);
    } else {
        map_ends(result, function, a, function->shape == SHAPE_RISING);
    }
}
