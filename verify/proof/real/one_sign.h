/* Proves by bisection that an expression has no zero between two places. */
#ifndef ULPSCOPE_PROOF_REAL_ONE_SIGN_H
#define ULPSCOPE_PROOF_REAL_ONE_SIGN_H

#include "calculus/expr/expr.h"
#include "calculus/functions/arb.h"

/* For a simplified expression: +1 or -1 if it has that sign throughout. Else 0, and
 * `place` is where that fails or the work runs out. */
int proved_sign(const Expr *expr, const arf_t low, const arf_t high, double *place);

#endif
