/* An expression without the choices that its last enclosure has decided. */
#ifndef ULPSCOPE_CALCULUS_REWRITE_RESOLVE_H
#define ULPSCOPE_CALCULUS_REWRITE_RESOLVE_H

#include "calculus/enclose/evaluator.h"
#include "calculus/expr/simplify.h"

/* A kink is an abs, a min or a max. */
typedef enum { RESOLVE_JUMPS, RESOLVE_KINKS_TOO } Resolution;

/* Copies the evaluator's expression, and returns the new root. It has the same value on all that
 * was enclosed, to the sign of a zero if the scope is ON_FLOATS. */
NodeId resolve(Expr *into, const Evaluator *evaluator, Resolution resolution, Scope scope);

#endif
