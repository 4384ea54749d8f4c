#include "tools/reduce/real.h"

#include "calculus/enclose/constant.h"
#include "definition/parser.h"

#include <stdarg.h>

/* A numeral has KEPT_BITS. A few operations leave SURE_BITS of them right. */
enum { KEPT_BITS = 320, SURE_BITS = 240, SHORT_BITS = 64 };

Real real_of_ball(const arb_t ball) {
    if (!arb_is_finite(ball))
        return (Real){{"(0/0)"}, NAN};
    mpfr_t value;
    mpfr_t sure;
    mpfr_init2(value, KEPT_BITS);
    mpfr_init2(sure, SURE_BITS);
    mpfr_set_zero(value, 1);
    if (!arb_contains_zero(ball))
        arf_get_mpfr(value, &ball->mid, MPFR_RNDN);
    mpfr_set(sure, value, MPFR_RNDN);
    Real real = {.value = mpfr_get_d(value, MPFR_RNDN)};
    mpfr_snprintf(real.numeral.text, sizeof real.numeral.text, "(%Ra)",
                  mpfr_min_prec(sure) <= SHORT_BITS ? sure : value);
    mpfr_clear(sure);
    mpfr_clear(value);
    return real;
}

Real real_of(const char *format, ...) {
    char text[8 * sizeof(Numeral)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    Expr expr = {0};
    const NodeId root = parse_constant_text(&expr, "fit", text, &(Error){0});
    arb_t ball;
    arb_init(ball);
    arb_indeterminate(ball);
    if (root != NO_NODE)
        constant_to_ball(ball, &expr, root, REAL_PRECISION);
    const Real real = real_of_ball(ball);
    arb_clear(ball);
    expr_clear(&expr);
    return real;
}

Real real_of_double(double value) {
    return (Real){format_numeral("(%s)", hex_float(value).text), value};
}

Real real_sum(Real a, double factor, Real b) {
    const Real sum = real_of("%s + (%s)*%s", quoted(&a), hex_float(factor).text, quoted(&b));
    return fabs(sum.value) < ldexp(fabs(a.value), -SURE_BITS) ? real_of_double(0) : sum;
}

Real real_times(Real a, double factor) {
    return real_sum(real_of_double(0), factor, a);
}

double leading_bits(Real real, int bits) {
    const int shift = bits - 1 - double_exponent(real.value);
    return real.value == 0 ? 0 : ldexp(rint(ldexp(real.value, shift)), -shift);
}
