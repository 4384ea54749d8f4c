/* The exchange step of Remez's algorithm, as the dual simplex method: minimise the level h under
 * constraints row . (coefficients, h) <= bound. Which constraint leaves is decided by the
 * multipliers and not by alternating signs, so it needs no Haar condition: odd bases around 0, gaps
 * in the powers, pinned values and bounds on the range all work. The level is always a lower bound
 * on the best possible error. */
#ifndef ULPSCOPE_TOOLS_SIMPLEX_SIMPLEX_H
#define ULPSCOPE_TOOLS_SIMPLEX_SIMPLEX_H

#include "calculus/functions/arb.h"
#include "calculus/functions/arb_mat.h"

#include <stdbool.h>

/* A constraint is `size` + 1 numbers: one for each coefficient, one for h, and the bound. */
typedef struct {
    slong size;
    slong precision;
    slong equalities; /* the first constraints, which hold exactly and never leave */
    arb_ptr active;   /* `size` constraints */
    arb_mat_t inverse;
    arb_ptr solution;    /* the coefficients, then h */
    arb_ptr multipliers; /* of the active constraints: none is negative */
} Simplex;

void simplex_init(Simplex *simplex, slong size, slong precision);
void simplex_clear(Simplex *simplex);

static inline arb_ptr active_constraint(const Simplex *simplex, slong index) {
    return simplex->active + index * (simplex->size + 1);
}

/* Call it with the active constraints filled in. Those that are no equalities bound an error from
 * one side, and it may turn them to the other. False if they do not determine a solution. */
bool simplex_start(Simplex *simplex);

/* The same, but it turns none, and is also false if a multiplier would be negative. One that is 0
 * gets a tiny value, which changes the aim by as little and keeps the method from going in circles.
 */
bool simplex_resume(Simplex *simplex);

/* How fast the level rises with the bound of an active constraint. */
double simplex_slope(const Simplex *simplex, slong index);

/* Makes a broken constraint active in place of another, whose index it returns. That is -1 if no
 * solution can meet it. */
slong simplex_enter(Simplex *simplex, arb_srcptr constraint);

#endif
