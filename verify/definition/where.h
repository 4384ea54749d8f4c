/* Looks for an input at which a condition holds, by halving the intervals. */
#ifndef ULPSCOPE_DEFINITION_WHERE_H
#define ULPSCOPE_DEFINITION_WHERE_H

#include "base/number/numerics.h"
#include "calculus/expr/expr.h"

typedef struct {
    Place place;  /* NO_PLACE if none was found */
    bool gave_up; /* on some part, as it must where the condition changes very often */
} Whereabouts;

/* The truth is simplified. With one argument it finds the lowest input. */
Whereabouts find_where(const Expr *truth, const Numerics *numerics, Stretch xs, Stretch ys);

#endif
