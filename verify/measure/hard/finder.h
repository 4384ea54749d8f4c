/* Collects special cases for those who find them. */
#ifndef ULPSCOPE_MEASURE_HARD_FINDER_H
#define ULPSCOPE_MEASURE_HARD_FINDER_H

#include "base/number/places.h"
#include "base/util/random.h"
#include "measure/judge.h"

/* Where the allowance is short, the later ranks are thinned out first. */
typedef enum { RANK_FIRST, RANK_IN_BINADE, RANK_SPARE, RANK_COUNT } Rank;

typedef struct {
    const Plan *plan;
    Judge judge;
    size_t most_judgements;
    Random random;
    Places notable;
    Places edges;
    Places ranks[RANK_COUNT];
} Finder;

static inline bool finder_can_judge(const Finder *finder) {
    return finder->judge.calls < finder->most_judgements;
}

/* These pass over what lies outside the intervals. */
void finder_add(Finder *finder, Rank rank, Place place);
/* Adds a place and so many neighbours on each side. */
void finder_add_around(Finder *finder, Rank rank, Place place, Variable along, Ordinal neighbours);
/* Adds the two places that are this far from one. */
void finder_add_both_sides(Finder *finder, Rank rank, Place place, Variable along,
                           Ordinal distance);

/* Adds a place inside the intervals, with its neighbours. */
void finder_add_notable(Finder *finder, Place place, Variable along);

/* Draws a value of one argument for a row along the other. It is near 1 in either sense: by its
 * exponent, or by its distance. */
Ordinal finder_draw_row(Finder *finder, Variable variable);

#endif
