/* A plan holds what all threads of a sweep share and none changes: the inputs, the limits, the
 * properties and the cells. It points into its Spec, which must outlive it. */
#ifndef ULPSCOPE_MEASURE_PLAN_H
#define ULPSCOPE_MEASURE_PLAN_H

#include "base/number/line.h"
#include "calculus/enclose/interval.h"
#include "definition/spec.h"
#include "evaluation/kernel/kernels.h"
#include "measure/point.h"

typedef struct {
    const Requirement *requirement;
    Metric metric;
    Stretch inputs;       /* on which it must hold, in the interval or not */
    bool has_own_witness; /* its worst input may not be that of the largest error */
    bool varies;
    Expr expr;  /* simplified */
    NodeId ref; /* the node of that which is the reference, or NO_NODE */
    /* For one that does not vary: */
    Interval exact;
    Bounds bounds;
    double numerator; /* with the next, whole and below 2^52; both 0 if it is no such fraction */
    double denominator;
} Limit;

typedef struct {
    const Spec *spec;
    const Numerics *numerics;
    Ordinal first;
    Ordinal end;
    Ordinal origin;  /* +0, or else the first input: where "the limit holds" is measured from */
    Stretch ordered; /* the inputs that are no NaN */
    Ordinal run_size;
    Limit limits[MAX_LIMITS];
    size_t limit_count;
    bool has_varying_limit;
    bool has_relative_limit;
    const Requirement *properties[REQUIREMENT_KINDS];
    size_t property_count;
    const Requirement *range;   /* one of those, or NULL */
    RequirementSet conformance; /* for floats it always has the signs of zeros */
    uint64_t most_steps;
    bool needs_status;
    bool has_open_zero_sign;         /* an exact 0 may have either sign */
    bool has_partner[PARTNER_KINDS]; /* some property needs it */
    /* The error is kept for each cell: a stretch of x, in a row that is a stretch of y. For one
     * argument there is one row, and cells end at each binade and at each column of a plot. For two
     * they end at the squares of a heat map. They also end where a limit does. */
    Ordinal *column_starts; /* one more than there are */
    size_t column_count;
    Ordinal *row_starts;
    size_t row_count;
    size_t cell_count;
} Plan;

/* A goal of a search or a proof is a metric, or after those a limit. */
enum { MAX_GOALS = METRIC_COUNT + MAX_LIMITS };

static inline size_t goal_count(const Plan *plan) {
    return METRIC_COUNT + plan->limit_count;
}

enum { PLOT_COLUMNS = 400, MAP_SQUARES = 64 /* each way */ };

/* It is for the body. */
void plan_init(Plan *plan, const Spec *spec);
void plan_init_for_style(Plan *plan, const Spec *spec, CallStyle style);
void plan_clear(Plan *plan);
size_t plan_cell_of(const Plan *plan, Place place);
/* Gives the places of the intervals that are so far from one along an argument, and returns how
 * many there are. */
size_t plan_places_beside(const Plan *plan, Place place, Variable along, uint64_t distance,
                          Place sides[2]);
/* The next x at which a limit starts or ends, or else the end. */
Ordinal plan_next_edge(const Plan *plan, Ordinal input);

static inline Stretch plan_column(const Plan *plan, size_t cell) {
    const Ordinal *start = &plan->column_starts[cell % plan->column_count];
    return (Stretch){start[0], start[1]};
}

static inline Stretch plan_row(const Plan *plan, size_t cell) {
    const Ordinal *start = &plan->row_starts[cell / plan->column_count];
    return (Stretch){start[0], start[1]};
}

/* The column for x, and the row for y. */
static inline Stretch plan_cell_inputs(const Plan *plan, size_t cell, Variable variable) {
    return (variable == VARIABLE_X ? plan_column : plan_row)(plan, cell);
}

/* For a line with a step of 1: its inputs from an index on, as far as they stay in their cell. */
static inline Line plan_line_in_cell(const Plan *plan, size_t cell, const Line *line,
                                     size_t first) {
    return line_until(line, first, plan_cell_inputs(plan, cell, line_variable(line)).end);
}

/* The count of limits, if the requirement is none of them. */
static inline size_t plan_limit_of(const Plan *plan, const Requirement *requirement) {
    size_t which = 0;
    while (which < plan->limit_count && plan->limits[which].requirement != requirement)
        which++;
    return which;
}

static inline bool is_relative_limit_at(const Limit *limit, Ordinal x) {
    return limit->metric == METRIC_REL && stretch_has(limit->inputs, x);
}

static inline bool plan_has_place(const Plan *plan, Place place) {
    return spec_has_place(plan->spec, place);
}

static inline bool plan_has_input(const Plan *plan, Input input) {
    return plan_has_place(plan, place_of(plan->numerics, input));
}

static inline Stretch plan_inputs(const Plan *plan, Variable variable) {
    return spec_inputs(plan->spec, variable);
}

static inline const NumberType *plan_type(const Plan *plan, Variable variable) {
    return &plan->numerics->arguments[variable];
}

#endif
