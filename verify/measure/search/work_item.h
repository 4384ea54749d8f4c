/* One line of a search, and what came of it. */
#ifndef ULPSCOPE_MEASURE_SEARCH_WORK_ITEM_H
#define ULPSCOPE_MEASURE_SEARCH_WORK_ITEM_H

#include "base/number/line.h"
#include "measure/plan.h"

/* The first three have one input, which MPFR judges. */
typedef enum {
    WORK_SAMPLE,       /* drawn evenly from all: only these make the histogram */
    WORK_SPECIAL_CASE, /* distinct from those and from each other, so their violations count too */
    WORK_WITNESS,      /* of an earlier search; it steers nothing */
    WORK_CHECKSUM,     /* needs no reference */
    WORK_EARLIER_CHECKSUM, /* the same with a baseline's count of lines; it steers nothing */
    WORK_SCAN
} WorkKind;

/* What only a baseline asks for leaves the search as it would be without. */
static inline bool is_for_baseline(WorkKind kind) {
    return kind == WORK_WITNESS || kind == WORK_EARLIER_CHECKSUM;
}

/* What a search tries to make large: each metric, and then for each limit with a witness of its own
 * the error over that. */
enum { MAX_GOALS = METRIC_COUNT + MAX_LIMITS };

static inline size_t goal_count(const Plan *plan) {
    return METRIC_COUNT + plan->limit_count;
}

static inline bool is_goal(const Plan *plan, size_t goal) {
    return goal < METRIC_COUNT || plan->limits[goal - METRIC_COUNT].has_own_witness;
}

static inline Metric goal_metric(const Plan *plan, size_t goal) {
    return goal < METRIC_COUNT ? (Metric)goal : plan->limits[goal - METRIC_COUNT].metric;
}

typedef struct {
    WorkKind kind;
    Line line;             /* a search worker shrinks it until it has a model */
    const double *records; /* for each goal; a score that comes near one is judged */
    bool is_tallied;       /* by this shard */
    bool is_traced;        /* in the trail */
    /* What came of it: */
    Place places[METRIC_COUNT]; /* of the largest errors */
    double scores[MAX_GOALS];
    bool has_shrunk;
    double work; /* in inputs, or what takes as long */
} WorkItem;

#endif
