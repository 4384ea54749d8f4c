#include "calculus/functions/functions.h"

#include "base/util/memory.h"
#include "calculus/functions/error_function.h"
#include "calculus/functions/from_balls.h"
#include "calculus/functions/half_turns.h"
#include "calculus/functions/rescaled.h"
#include "calculus/functions/special_series.h"
#include "calculus/functions/steps.h"

#include <math.h>
#include <string.h>

#define EVERYWHERE -INFINITY, INFINITY

/* A double just below -1/e. */
#define BRANCH_POINT (-0x1.78b56362cef39p-2)

static int log_of_gamma(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    int sign;
    return mpfr_lgamma(result, &sign, argument, direction);
}

static const Function functions[] = {
    {"sin", mpfr_sin, _arb_poly_sin_series, SHAPE_WAVE, EVERYWHERE},
    {"cos", mpfr_cos, _arb_poly_cos_series, SHAPE_WAVE, EVERYWHERE},
    {"tan", mpfr_tan, _arb_poly_tan_series, SHAPE_TANGENT, EVERYWHERE},
    {"asin", mpfr_asin, _arb_poly_asin_series, SHAPE_RISING, -1, 1},
    {"acos", mpfr_acos, _arb_poly_acos_series, SHAPE_FALLING, -1, 1},
    {"atan", mpfr_atan, _arb_poly_atan_series, SHAPE_RISING, EVERYWHERE},
    {"sinh", mpfr_sinh, _arb_poly_sinh_series, SHAPE_RISING, EVERYWHERE},
    {"cosh", mpfr_cosh, _arb_poly_cosh_series, SHAPE_VALLEY, EVERYWHERE},
    {"tanh", mpfr_tanh, tanh_series, SHAPE_RISING, EVERYWHERE},
    {"asinh", mpfr_asinh, asinh_series, SHAPE_RISING, EVERYWHERE},
    {"acosh", mpfr_acosh, acosh_series, SHAPE_RISING, 1, INFINITY},
    {"atanh", mpfr_atanh, atanh_series, SHAPE_RISING, -1, 1},
    {"exp", mpfr_exp, _arb_poly_exp_series, SHAPE_RISING, EVERYWHERE},
    {"exp2", mpfr_exp2, exp2_series, SHAPE_RISING, EVERYWHERE},
    {"exp10", mpfr_exp10, exp10_series, SHAPE_RISING, EVERYWHERE},
    {"expm1", mpfr_expm1, expm1_series, SHAPE_RISING, EVERYWHERE},
    {"log", mpfr_log, _arb_poly_log_series, SHAPE_RISING, 0, INFINITY},
    {"log2", mpfr_log2, log2_series, SHAPE_RISING, 0, INFINITY},
    {"log10", mpfr_log10, log10_series, SHAPE_RISING, 0, INFINITY},
    {"log1p", mpfr_log1p, _arb_poly_log1p_series, SHAPE_RISING, -1, INFINITY},
    {"sqrt", mpfr_sqrt, _arb_poly_sqrt_series, SHAPE_RISING, 0, INFINITY},
    {"cbrt", mpfr_cbrt, cbrt_series, SHAPE_RISING, EVERYWHERE},
    {"sinpi", half_turn_sin, _arb_poly_sin_pi_series, SHAPE_WAVE, EVERYWHERE},
    {"cospi", half_turn_cos, _arb_poly_cos_pi_series, SHAPE_WAVE, EVERYWHERE},
    {"asinpi", asinpi_value, asinpi_series, SHAPE_RISING, -1, 1},
    {"acospi", acospi_value, acospi_series, SHAPE_FALLING, -1, 1},
    {"atanpi", atanpi_value, atanpi_series, SHAPE_RISING, EVERYWHERE},
    {"exp2m1", exp2m1_value, exp2m1_series, SHAPE_RISING, EVERYWHERE},
    {"exp10m1", exp10m1_value, exp10m1_series, SHAPE_RISING, EVERYWHERE},
    {"log2p1", log2p1_value, log2p1_series, SHAPE_RISING, -1, INFINITY},
    {"log10p1", log10p1_value, log10p1_series, SHAPE_RISING, -1, INFINITY},
    {"erf", error_function, _arb_hypgeom_erf_series, SHAPE_RISING, EVERYWHERE},
    {"erfc", complementary_error_function, erfc_series, SHAPE_FALLING, EVERYWHERE},
    {"erfcx", scaled_error_function, erfcx_series, SHAPE_FALLING, EVERYWHERE},
    {"erfinv", inverse_error_function, erfinv_series, SHAPE_RISING, -1, 1},
    {"lambertw", lambert_w, lambertw_series, SHAPE_RISING, BRANCH_POINT, INFINITY},
    {"lgamma", log_of_gamma, lgamma_series, SHAPE_GAMMA, EVERYWHERE},
    {"tgamma", mpfr_gamma, _arb_poly_gamma_series, SHAPE_GAMMA, EVERYWHERE},
    {"digamma", mpfr_digamma, _arb_poly_digamma_series, SHAPE_GAMMA, EVERYWHERE},
    {"j0", mpfr_j0, j0_series, SHAPE_BESSEL, EVERYWHERE},
    {"j1", mpfr_j1, j1_series, SHAPE_BESSEL, EVERYWHERE},
    {"y0", mpfr_y0, y0_series, SHAPE_BESSEL, 0, INFINITY},
    {"y1", mpfr_y1, y1_series, SHAPE_BESSEL, 0, INFINITY},
    {"i0", modified_bessel, i0_series, SHAPE_VALLEY, EVERYWHERE},
    {"floor", mpfr_rint_floor, NULL, SHAPE_STAIRS, EVERYWHERE},
    {"ceil", mpfr_rint_ceil, NULL, SHAPE_STAIRS, EVERYWHERE},
    {"trunc", mpfr_rint_trunc, NULL, SHAPE_STAIRS, EVERYWHERE},
    {"round", mpfr_rint_round, NULL, SHAPE_STAIRS, EVERYWHERE},
    {"rint", mpfr_rint_roundeven, NULL, SHAPE_STAIRS, EVERYWHERE},
    {"signbit", test_sign_bit, NULL, SHAPE_TEST, EVERYWHERE},
    {"isinf", test_infinity, NULL, SHAPE_TEST, EVERYWHERE},
};

const Function *function_at(size_t index) {
    return index < COUNT_OF(functions) ? &functions[index] : NULL;
}

const Function *function_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].name, name) == 0)
            return &functions[i];
    return NULL;
}
