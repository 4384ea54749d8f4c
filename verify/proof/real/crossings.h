/* Finds where an expression or its slope changes sign, by a dense sweep and refinement. Two
 * crossings between the same grid points escape it; the proof of the maximum does not rely on it.
 */
#ifndef ULPSCOPE_PROOF_REAL_CROSSINGS_H
#define ULPSCOPE_PROOF_REAL_CROSSINGS_H

#include "calculus/enclose/evaluator.h"
#include "calculus/enclose/series.h"
#include "proof/real/domain.h"

typedef enum { FIND_ZEROS, FIND_EXTREMA } Sought;

typedef struct {
    arb_struct *points; /* exact, and rising */
    size_t count;
} Points;

void points_add(Points *points, const arb_t point);
/* Whether one rounds to this. */
bool points_have(const Points *points, double x);
void points_clear(Points *points);

typedef struct {
    Series series;
    Evaluator evaluator;
    Sought sought;
    slong precision;
    slong accuracy; /* the bits of a point to find */
} Finder;

/* The expression is simplified. */
void finder_init(Finder *finder, const Expr *expr, Sought sought, slong precision, slong accuracy);
void finder_clear(Finder *finder);

/* Appends the crossings, poles aside. False, with none added, if there are more than `most`. */
bool find_crossings(Finder *finder, const Grid *grid, size_t most, Points *found);

#endif
