/* Arb: a library of its own up to version 2.23, and a part of FLINT from version 3. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_ARB_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_ARB_H

/* These come first: MPFR and FLINT 3 declare some functions only if they have seen the types.
 * FLINT 2 includes the C library's headers itself, so to behave alike both get them here. */
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_vec.h>

#if __FLINT_VERSION >= 3
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#else
#include <arb.h>
#include <arb_hypgeom.h>
#include <arb_mat.h>
#include <arb_poly.h>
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
