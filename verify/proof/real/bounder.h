/* Bounds |f| from above on a box, and keeps the best value met as a bound from below. */
#ifndef ULPSCOPE_PROOF_REAL_BOUNDER_H
#define ULPSCOPE_PROOF_REAL_BOUNDER_H

#include "calculus/enclose/anchored.h"
#include "calculus/enclose/evaluator.h"
#include "proof/real/domain.h"

/* A proof ends when the upper bound is within 2^-PROOF_BITS of the lower: 2.3e-13. */
enum { PROOF_BITS = 42 };

typedef struct {
    arf_t ends[2];
    arf_t upper; /* infinite if none is known */
    slong terms; /* enough for this box, and so for its halves */
    int depth;
} Box;

typedef enum { BOX_BOUNDED, BOX_HAS_POLE, BOX_UNDEFINED } BoxOutcome;

typedef struct {
    const Domain *domain;
    Series series;
    Anchored anchored;
    Evaluator evaluator;
    /* These are the same function in other forms. */
    Expr as_quotient; /* in which poles cancel; empty until it is needed */
    Anchored anchored_quotient;
    Expr as_ratio; /* f/r - 1 for (f - r)/r, which has r only once; else empty */
    Evaluator ratio_evaluator;
    arb_ptr coefficients;
    slong most_terms;
    slong precision;
    arf_t lower;
    arf_t best_x;
    double work; /* counted, not timed, so that every machine gives up at the same point */
} Bounder;

void bounder_init(Bounder *bounder, const Expr *expr, const Domain *domain);
void bounder_clear(Bounder *bounder);

/* Raises the lower bound by the value at a point of the domain. A near tie keeps the earlier. */
void bounder_try_point(Bounder *bounder, const arb_t x);
void bounder_offer(Bounder *bounder, const arb_t value, const arb_t x);

/* Sets the box's upper bound and terms. */
BoxOutcome bounder_bound(Bounder *bounder, Box *box);

#endif
