/* What the comparison of a candidate's results with its peers' has found. It is a part of a Tally.
 */
#ifndef ULPSCOPE_MEASURE_DIFFERENCE_H
#define ULPSCOPE_MEASURE_DIFFERENCE_H

#include "base/number/numerics.h"

#include <stddef.h>

/* One input, with the candidate's own result and then a peer's. */
typedef struct {
    Place place; /* NO_PLACE if there is none */
    double results[2];
    size_t peer;
} Disagreement;

/* These are the figures of one column of the plan, for the first peer. */
typedef struct {
    uint64_t judged;    /* inputs: all of a sweep, and the even sample of a search */
    uint64_t nearer[2]; /* those of them at which each side is nearer to the reference */
    uint64_t most_steps;
} DifferenceColumn;

typedef struct {
    uint64_t count;
    Disagreement first;
    /* The rest is only for `diff`. */
    uint64_t special; /* of those, where a result is NaN or infinite */
    uint64_t most_steps;
    Disagreement widest;       /* the lowest of the others with that many steps */
    DifferenceColumn *columns; /* NULL until one is needed */
    size_t column_count;
} Difference;

#define NO_DIFFERENCE ((Difference){.first.place.x = ORDINAL_END, .widest.place.x = ORDINAL_END})

/* Returns one of so many columns. */
DifferenceColumn *difference_column(Difference *difference, size_t column, size_t count);

void difference_column_add(DifferenceColumn *column, const DifferenceColumn *other);

void difference_offer_first(Difference *difference, Disagreement disagreement);
void difference_offer_widest(Difference *difference, Disagreement disagreement, uint64_t steps);
void difference_merge(Difference *into, const Difference *from);

#endif
