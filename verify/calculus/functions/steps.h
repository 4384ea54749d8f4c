/* The functions with steps, at single numbers. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_STEPS_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_STEPS_H

#include "calculus/functions/mpfr.h"

int test_sign_bit(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction);
int test_infinity(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction);

#endif
