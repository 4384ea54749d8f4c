/* Taylor coefficients of a simplified expression, in ball arithmetic. With a wide ball for x they
 * hold at every point of it, which gives Lagrange's remainder. Each thread needs its own. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_SERIES_H
#define ULPSCOPE_CALCULUS_ENCLOSE_SERIES_H

#include "calculus/expr/expr.h"
#include "calculus/functions/arb.h"

typedef struct {
    const Expr *expr;
    slong capacity;
    slong terms;
    slong precision;
    arb_ptr coefficients; /* `capacity` for each node */
    arb_ptr x;            /* the series put in for x */
    arb_ptr y;            /* the same for y; only the caller sets it */
    arb_ptr scratch;
    /* All nodes but a table's entries and their numbers, which are read when chosen. */
    NodeId *steps;
    size_t step_count;
} Series;

void series_init(Series *series, const Expr *expr, slong capacity);
void series_clear(Series *series);

/* The first `terms` coefficients in t of f(x + scale t); a NULL scale is 1. They last until the
 * next call. Where f may be undefined or not smooth, some are not finite. */
arb_srcptr series_expand(Series *series, const arb_t x, const arb_t scale, slong terms,
                         slong precision);

/* The same in steps, for a caller that sets `x` and takes over at some nodes. */
void series_begin(Series *series, slong terms, slong precision);
void series_step(Series *series, NodeId id);

static inline arb_ptr series_of(const Series *series, NodeId id) {
    return series->coefficients + id * series->capacity;
}

/* The length without trailing exact zeros, and at least 1. */
slong series_length(arb_srcptr coefficients, slong terms);
bool series_is_finite(arb_srcptr coefficients, slong terms);

#endif
