#include "calculus/functions/functions.h"

#include "base/util/memory.h"
#include "calculus/functions/arb_poly.h"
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

typedef struct {
    Function function;
    SeriesFunction *series;
} FunctionRow;

static const FunctionRow functions[] = {
    {{"sin", mpfr_sin, SHAPE_WAVE, EVERYWHERE}, _arb_poly_sin_series},
    {{"cos", mpfr_cos, SHAPE_WAVE, EVERYWHERE}, _arb_poly_cos_series},
    {{"tan", mpfr_tan, SHAPE_TANGENT, EVERYWHERE}, _arb_poly_tan_series},
    {{"asin", mpfr_asin, SHAPE_RISING, -1, 1}, _arb_poly_asin_series},
    {{"acos", mpfr_acos, SHAPE_FALLING, -1, 1}, _arb_poly_acos_series},
    {{"atan", mpfr_atan, SHAPE_RISING, EVERYWHERE}, _arb_poly_atan_series},
    {{"sinh", mpfr_sinh, SHAPE_RISING, EVERYWHERE}, _arb_poly_sinh_series},
    {{"cosh", mpfr_cosh, SHAPE_VALLEY, EVERYWHERE}, _arb_poly_cosh_series},
    {{"tanh", mpfr_tanh, SHAPE_RISING, EVERYWHERE}, tanh_series},
    {{"asinh", mpfr_asinh, SHAPE_RISING, EVERYWHERE}, asinh_series},
    {{"acosh", mpfr_acosh, SHAPE_RISING, 1, INFINITY}, acosh_series},
    {{"atanh", mpfr_atanh, SHAPE_RISING, -1, 1}, atanh_series},
    {{"exp", mpfr_exp, SHAPE_RISING, EVERYWHERE}, _arb_poly_exp_series},
    {{"exp2", mpfr_exp2, SHAPE_RISING, EVERYWHERE}, exp2_series},
    {{"exp10", mpfr_exp10, SHAPE_RISING, EVERYWHERE}, exp10_series},
    {{"expm1", mpfr_expm1, SHAPE_RISING, EVERYWHERE}, expm1_series},
    {{"log", mpfr_log, SHAPE_RISING, 0, INFINITY}, _arb_poly_log_series},
    {{"log2", mpfr_log2, SHAPE_RISING, 0, INFINITY}, log2_series},
    {{"log10", mpfr_log10, SHAPE_RISING, 0, INFINITY}, log10_series},
    {{"log1p", mpfr_log1p, SHAPE_RISING, -1, INFINITY}, _arb_poly_log1p_series},
    {{"sqrt", mpfr_sqrt, SHAPE_RISING, 0, INFINITY}, _arb_poly_sqrt_series},
    {{"cbrt", mpfr_cbrt, SHAPE_RISING, EVERYWHERE}, cbrt_series},
    {{"sinpi", half_turn_sin, SHAPE_WAVE, EVERYWHERE}, _arb_poly_sin_pi_series},
    {{"cospi", half_turn_cos, SHAPE_WAVE, EVERYWHERE}, _arb_poly_cos_pi_series},
    {{"asinpi", asinpi_value, SHAPE_RISING, -1, 1}, asinpi_series},
    {{"acospi", acospi_value, SHAPE_FALLING, -1, 1}, acospi_series},
    {{"atanpi", atanpi_value, SHAPE_RISING, EVERYWHERE}, atanpi_series},
    {{"exp2m1", exp2m1_value, SHAPE_RISING, EVERYWHERE}, exp2m1_series},
    {{"exp10m1", exp10m1_value, SHAPE_RISING, EVERYWHERE}, exp10m1_series},
    {{"log2p1", log2p1_value, SHAPE_RISING, -1, INFINITY}, log2p1_series},
    {{"log10p1", log10p1_value, SHAPE_RISING, -1, INFINITY}, log10p1_series},
    {{"erf", error_function, SHAPE_RISING, EVERYWHERE}, _arb_hypgeom_erf_series},
    {{"erfc", complementary_error_function, SHAPE_FALLING, EVERYWHERE}, erfc_series},
    {{"erfcx", scaled_error_function, SHAPE_FALLING, EVERYWHERE}, erfcx_series},
    {{"erfinv", inverse_error_function, SHAPE_RISING, -1, 1}, erfinv_series},
    {{"lambertw", lambert_w, SHAPE_RISING, BRANCH_POINT, INFINITY}, lambertw_series},
    {{"lgamma", log_of_gamma, SHAPE_GAMMA, EVERYWHERE}, lgamma_series},
    {{"tgamma", mpfr_gamma, SHAPE_GAMMA, EVERYWHERE}, _arb_poly_gamma_series},
    {{"digamma", mpfr_digamma, SHAPE_GAMMA, EVERYWHERE}, _arb_poly_digamma_series},
    {{"j0", mpfr_j0, SHAPE_BESSEL, EVERYWHERE}, j0_series},
    {{"j1", mpfr_j1, SHAPE_BESSEL, EVERYWHERE}, j1_series},
    {{"y0", mpfr_y0, SHAPE_BESSEL, 0, INFINITY}, y0_series},
    {{"y1", mpfr_y1, SHAPE_BESSEL, 0, INFINITY}, y1_series},
    {{"i0", modified_bessel, SHAPE_VALLEY, EVERYWHERE}, i0_series},
    {{"floor", mpfr_rint_floor, SHAPE_STAIRS, EVERYWHERE}, NULL},
    {{"ceil", mpfr_rint_ceil, SHAPE_STAIRS, EVERYWHERE}, NULL},
    {{"trunc", mpfr_rint_trunc, SHAPE_STAIRS, EVERYWHERE}, NULL},
    {{"round", mpfr_rint_round, SHAPE_STAIRS, EVERYWHERE}, NULL},
    {{"rint", mpfr_rint_roundeven, SHAPE_STAIRS, EVERYWHERE}, NULL},
    {{"signbit", test_sign_bit, SHAPE_TEST, EVERYWHERE}, NULL},
    {{"isinf", test_infinity, SHAPE_TEST, EVERYWHERE}, NULL},
};

const Function *function_at(size_t index) {
    return index < COUNT_OF(functions) ? &functions[index].function : NULL;
}

const Function *function_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].function.name, name) == 0)
            return &functions[i].function;
    return NULL;
}

/* Every Function is the first member of a row. */
SeriesFunction *function_series(const Function *function) {
    return ((const FunctionRow *)function)->series;
}
