/* Arb's matrices. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_ARB_MAT_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_ARB_MAT_H

#include "calculus/functions/arb.h"

#if __FLINT_VERSION >= 3
#include <flint/arb_mat.h>
#else
#include <arb_mat.h>
#endif

#endif
