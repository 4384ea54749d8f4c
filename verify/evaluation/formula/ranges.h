/* Bounds each value of a floating formula as the machine computes it, in its own type and mode.
 *
 * Each rounded operation is monotonic in each operand on either side of 0, so its values at the
 * corners of its operands' ranges bound it. */
#ifndef ULPSCOPE_EVALUATION_FORMULA_RANGES_H
#define ULPSCOPE_EVALUATION_FORMULA_RANGES_H

#include "definition/spec.h"

typedef struct {
    Bounds bounds; /* NaN aside, so `low` is above `high` if there is nothing else */
    double least_size;
    bool may_be_nan;
    bool is_whole;    /* Each finite value is. */
    bool is_constant; /* It is `bounds.low`, with the sign that this has if it is 0. */
    bool takes[2];    /* A condition, a minimum or a maximum may give its first or second choice. */
} Range;

/* Whether the node has no value, because no input reaches it. */
static inline bool range_is_empty(const Range *range) {
    return range->bounds.low > range->bounds.high && !range->may_be_nan;
}

static inline bool range_is_within(const Range *range, double low, double high) {
    return !range->may_be_nan && range->bounds.low >= low && range->bounds.high <= high;
}

/* What a node meets on the inputs whose result needs it. */
typedef struct {
    Range value;
    Range last_operand;
} Reach;

/* Each thread needs its own. `RangeFinder finder = {0}` may be cleared. */
typedef struct {
    const Spec *spec;
    Expr formula;
    Range *box; /* for each node, on the last box */
    Reach *all; /* the same, for reach_on_inputs */
    bool *is_reached;
    double *cuts; /* the constants that x is compared with, rising */
    size_t cut_count;
} RangeFinder;

void range_finder_init(RangeFinder *finder, const Spec *spec);
void range_finder_clear(RangeFinder *finder);
/* Returns the range of each node on some values of x that have one sign, and on any y of the
 * interval. They last until the next call. */
const Range *ranges_on_box(RangeFinder *finder, Stretch inputs);
/* Does the same for any stretch. */
const Reach *reach_on_inputs(RangeFinder *finder, Stretch inputs);
/* Returns the operand that a condition, a minimum or a maximum always gives, or else NO_NODE. */
NodeId range_choice(const Range *range, const Node *node);

#endif
