/* mpfr_erf and mpfr_erfc, with the same results. On the way to their plateaus MPFR's take
 * milliseconds, so there an enclosure from Arb is tried first. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_ERROR_FUNCTION_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_ERROR_FUNCTION_H

#include "calculus/functions/mpfr.h"

int error_function(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction);
int complementary_error_function(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction);

#endif
