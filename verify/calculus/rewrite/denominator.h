/* Two poles that cancel, as in 1/tan(x) - 1/x, become one 0/0, which anchored.h can pass. */
#ifndef ULPSCOPE_CALCULUS_REWRITE_DENOMINATOR_H
#define ULPSCOPE_CALCULUS_REWRITE_DENOMINATOR_H

#include "calculus/expr/expr.h"

/* Writes each sum of quotients as one quotient. It has the same value wherever all parts of the
 * source are finite. */
Expr over_common_denominator(const Expr *source);

#endif
