/* Arb: a library of its own up to version 2.23, and a part of FLINT from version 3. Its headers
 * take longer to compile than most of our files, so include only the part that is needed. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_ARB_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_ARB_H

#include "calculus/functions/mpfr.h"

#include <flint/flint.h>
#include <flint/fmpz.h>

#if __FLINT_VERSION >= 3
#include <flint/arb.h>
#else
#include <arb.h>
#endif

/* The midpoint, to nearest. */
static inline double ball_to_double(const arb_t ball) {
    return arf_get_d(arb_midref(ball), ARF_RND_NEAR);
}

/* Rounded up; infinite for a ball that is not finite. */
static inline double ball_size(const arb_t ball) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, ball);
    const double rounded = arb_is_finite(ball) ? mag_get_d(size) : INFINITY;
    mag_clear(size);
    return rounded;
}

#endif
