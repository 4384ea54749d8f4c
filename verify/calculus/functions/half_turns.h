/* sin(pi x) and cos(pi x). MPFR has them only from version 4.2. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_HALF_TURNS_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_HALF_TURNS_H

#include "calculus/functions/mpfr.h"

#include <stdbool.h>

/* Correctly rounded, with MPFR's ternary value. */
int half_turn_sin(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t direction);
int half_turn_cos(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t direction);

/* Sets the result and is true if it is rational. By Niven's theorem it is then 0, +-1/2 or +-1. */
bool half_turn_exact(mpq_t result, const mpq_t x, bool is_cosine);

#endif
