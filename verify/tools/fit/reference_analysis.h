/* What Remez's algorithm needs to know of the reference before it starts. */
#ifndef ULPSCOPE_TOOLS_FIT_REFERENCE_ANALYSIS_H
#define ULPSCOPE_TOOLS_FIT_REFERENCE_ANALYSIS_H

#include "proof/real/crossings.h"
#include "tools/fit/problem.h"

/* The functions of x that a problem has. The last three may be missing. */
typedef enum { OF_REFERENCE, OF_BASE, OF_SCALE, OF_WEIGHT, GIVEN_COUNT } Given;

enum { NEGLIGIBLE_BITS = 100 /* below a size, a part of it counts as 0 */ };

typedef struct {
    const Problem *problem;
    slong precision;
    Series series[GIVEN_COUNT];
    Grid grid;      /* covers the interval, or its half if the problem is symmetric */
    bool is_folded; /* to that half */
    double largest; /* |reference| on the grid */
    double least;
    double edge_weight; /* where the reference is largest */
    Points beside_jumps;
    /* For relative and ULP error, find_zeros sets these: */
    Points all_zeros;
    Points zeros;        /* those that need a pin */
    int order_at_centre; /* of a zero there: lower powers must vanish */
    Points near_zeros;   /* where the error is as good as its limit */
    Points steps;        /* where the ULP changes size */
} ReferenceAnalysis;

/* Call analysis_clear whatever the outcome. */
bool analysis_init(ReferenceAnalysis *analysis, const Problem *problem, Error *error);
void analysis_clear(ReferenceAnalysis *analysis);

/* Moves x by a sliver of the interval: towards its middle, or with a direction of +-1 that way. */
void analysis_nudge(const ReferenceAnalysis *analysis, arb_t moved, const arb_t x, int direction);

/* Adds x nudged each way, as far as that is inside the grid. */
void analysis_add_beside(const ReferenceAnalysis *analysis, Points *points, const arb_t x);

/* At 0/0 and at the edge of its domain, it is taken from just beside x. */
void analysis_value(ReferenceAnalysis *analysis, arb_t value, Given given, const arb_t x);

/* What the problem is at one x. */
typedef struct {
    double x;
    arb_t variable; /* of the polynomial */
    arb_t reference;
    arb_t base;
    arb_t scale;
    arb_t weight; /* of the metric and of the user */
} Site;

void site_init(Site *site, ReferenceAnalysis *analysis, const arb_t x, bool is_step);
/* Fills it with the slope of each member by x, but for the weight. One may not be finite. */
void site_init_slopes(Site *site, ReferenceAnalysis *analysis, const arb_t x);
void site_clear(Site *site);

/* A share of the way through the grid. Lopsided, so that no symmetry makes two such places alike or
 * puts one on a zero. */
void analysis_spread(const ReferenceAnalysis *analysis, arb_t x, slong index, slong count);

#endif
