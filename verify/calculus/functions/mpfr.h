/* GMP and MPFR, without Arb. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_MPFR_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_MPFR_H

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

#endif
