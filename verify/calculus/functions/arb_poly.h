/* Arb's polynomials, power series and special functions. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_ARB_POLY_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_ARB_POLY_H

#include "calculus/functions/arb.h"

#if __FLINT_VERSION >= 3
#include <flint/arb_hypgeom.h>
#include <flint/arb_poly.h>
#else
#include <arb_hypgeom.h>
#include <arb_poly.h>
#endif

#endif
