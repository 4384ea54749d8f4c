#include "calculus/functions/steps.h"

int test_sign_bit(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    return mpfr_set_si(result, mpfr_signbit(argument) != 0, direction);
}

int test_infinity(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction) {
    return mpfr_set_si(result, mpfr_inf_p(argument) != 0, direction);
}
