/* Functions that Arb has and MPFR lacks, with MPFR's conventions: correctly rounded, with a ternary
 * value, and as IEEE 754 at the ends of their domains. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_FROM_BALLS_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_FROM_BALLS_H

#include "calculus/functions/arb.h"

#include <stdbool.h>

int inverse_error_function(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction);
int modified_bessel(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction); /* I0 */
int scaled_error_function(mpfr_ptr result, mpfr_srcptr argument,
                          mpfr_rnd_t direction); /* exp(x^2) erfc x */
int lambert_w(mpfr_ptr result, mpfr_srcptr argument,
              mpfr_rnd_t direction); /* the branch through 0 */

typedef void Enclosure(arb_t result, const arb_t argument, slong precision);

enum { LEAST_GUARD_BITS = 32 };

/* Returns MPFR's ternary value; or 0, with the result untouched, unless all of the enclosure rounds
 * to one number from one side. */
int round_enclosure(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction, Enclosure *enclose,
                    slong guard_bits);

/* Raises the precision until that succeeds. So the value must be no binary fraction. */
int round_at_last(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction, Enclosure *enclose);

/* Then only the first term of a series and the sign of the next one matter to the rounding. */
bool is_tiny_argument(mpfr_srcptr result, mpfr_srcptr argument);

#endif
