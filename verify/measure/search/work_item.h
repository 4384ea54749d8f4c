/* One line of a search, and what came of it. */
#ifndef ULPSCOPE_MEASURE_SEARCH_WORK_ITEM_H
#define ULPSCOPE_MEASURE_SEARCH_WORK_ITEM_H

#include "base/number/line.h"
#include "measure/plan.h"

typedef enum {
    /* These have one input, which MPFR judges. The first three are distinct, so their violations
     * count. */
    WORK_SAMPLE, /* drawn evenly from all: only these make the histogram */
    WORK_SPECIAL_CASE,
    WORK_LISTED,
    WORK_LISTED_AGAIN, /* it is also one of the first two */
    WORK_HINT,
    WORK_WITNESS, /* of a baseline */
    /* These have a line. */
    WORK_CHECKSUM,         /* needs no reference */
    WORK_EARLIER_CHECKSUM, /* the same, with a baseline's count of lines */
    WORK_SCAN,
    /* These have many unrelated inputs, of which MPFR judges a shortlist. The line is one of
     * numbers: in the scattered sequence, of rows, or among the guesses. */
    WORK_SCATTER,
    WORK_SCATTER_BY_BINADE,
    WORK_LEVELS,
    WORK_GUESSES
} WorkKind;

static inline bool is_counted(WorkKind kind) {
    return kind <= WORK_LISTED;
}

static inline bool is_shortlisted(WorkKind kind) {
    return kind >= WORK_SCATTER;
}

/* What only a baseline asks for leaves the search as it would be without. */
static inline bool is_for_baseline(WorkKind kind) {
    return kind == WORK_WITNESS || kind == WORK_EARLIER_CHECKSUM;
}

/* A search tries to make each metric large, and the error over each limit with a witness of its
 * own. */
static inline bool is_goal(const Plan *plan, size_t goal) {
    return goal < METRIC_COUNT || plan->limits[goal - METRIC_COUNT].has_own_witness;
}

static inline Metric goal_metric(const Plan *plan, size_t goal) {
    return goal < METRIC_COUNT ? (Metric)goal : plan->limits[goal - METRIC_COUNT].metric;
}

typedef struct {
    WorkKind kind;
    Line line;    /* a search worker shrinks it until it has a model */
    Place widths; /* of a line along each argument that may get a model here; 0 if not known */
    const double *records; /* for each goal; a score that comes near one is judged */
    bool is_tallied;       /* by this shard */
    bool is_traced;        /* in the trail */
    /* What came of it: */
    Place places[MAX_GOALS]; /* of the best scores */
    double scores[MAX_GOALS];
    bool has_shrunk;
    double work; /* in inputs, or what takes as long */
} WorkItem;

#endif
