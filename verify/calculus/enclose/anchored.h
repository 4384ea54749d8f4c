/* Taylor series on one side of a point, the anchor, where the plain ones fail: at 0/0, at a kink,
 * or at the square root that ends a domain.
 *
 * With x = anchor + direction t^power and 0 <= t <= reach, each node is expanded both at t = 0 and
 * over all t. If f has a zero of order m at 0, the coefficient k of f/t^m at any t is a mean of the
 * coefficient k + m of f over [0, t]. So dividing by t^m is a shift of both series. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_ANCHORED_H
#define ULPSCOPE_CALCULUS_ENCLOSE_ANCHORED_H

#include "calculus/enclose/closed_form.h"
#include "calculus/enclose/growth.h"
#include "calculus/enclose/series.h"

typedef struct {
    Series at_anchor;
    Series over_reach;
    ClosedForm *forms;
    slong *valid; /* for each node, the coefficients that the shifts have left */
    Growth *growths;
    bool *has_pole; /* for each node, whether it is a quotient proved to be unbounded */
    arb_ptr work;
    arb_t t;
} Anchored;

typedef struct {
    const ClosedForm *anchor;
    int direction; /* +1 or -1 */
    slong power;   /* 1, or 2 to get past a square root */
    arb_srcptr reach;
} Approach;

void anchored_init(Anchored *anchored, const Expr *expr, slong capacity);
void anchored_clear(Anchored *anchored);

/* Fills both series. Returns how many coefficients of the whole expression are valid and finite. */
slong anchored_expand(Anchored *anchored, const Approach *approach, slong precision);

#endif
