/* The best coefficients in exact arithmetic, and the evidence for them. */
#ifndef ULPSCOPE_TOOLS_FIT_SOLUTION_H
#define ULPSCOPE_TOOLS_FIT_SOLUTION_H

#include "proof/real/crossings.h"
#include "tools/fit/problem.h"

struct Sampler;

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
    double (*slope_rows)[MAX_FIT_TERMS]; /* how each term moves each pinned slope */
    size_t slope_row_count;
    Peak *peaks; /* where the error reaches the level, by rising x */
    size_t peak_count;
    int rounds;
    bool is_folded;
    int digits;   /* decimal digits of a coefficient that keep 12 of the error */
    Points zeros; /* of the reference, at which the fit was made 0 for a bounded relative error */
} Solution;

/* Reads it off an exchange that has ended, for a solution that has its level. */
void record_solution(Solution *solution, const struct Sampler *sampler);
void solution_clear(Solution *solution);

#endif
