/* The best coefficients in exact arithmetic. */
#ifndef ULPSCOPE_FIT_REMEZ_H
#define ULPSCOPE_FIT_REMEZ_H

#include "exact/crossings.h"
#include "fit/problem.h"

typedef struct {
    double x;
    double error;
} Peak;

typedef struct {
    arb_ptr coefficients; /* one for each term */
    size_t term_count;
    double level;     /* no coefficients do better; 0 if the terms fit exactly */
    double largest;   /* the error found for these, within 1e-15 of the level, or for a rational
                         function 1e-9 */
    double slopes[2]; /* of the level, by the error at each joint */
    Peak *peaks;      /* where the error reaches the level, by rising x */
    size_t peak_count;
    int rounds;
    bool is_folded;
    int digits;   /* decimal digits of a coefficient that keep 12 of the error */
    Points zeros; /* of the reference, at which the fit was made 0 for a bounded relative error */
} Solution;

/* The error names the cause if there is no solution, or no convergence. Call solution_clear
 * whatever the outcome. */
bool remez(Solution *solution, const Problem *problem, Error *error);
void solution_clear(Solution *solution);

#endif
