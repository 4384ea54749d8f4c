/* Compares the results of two approximations on the same inputs. */
#ifndef ULPSCOPE_TOOLS_DIFF_DIFF_H
#define ULPSCOPE_TOOLS_DIFF_DIFF_H

#include "measure/sweep/sweep.h"
#include "result/result.h"

/* One input, judged with each side's result. */
typedef struct {
    bool is_known;
    Point sides[2];
} DiffPoint;

typedef struct {
    Extent inputs; /* of x */
    DifferenceColumn figures;
} DiffColumn;

/* The first is of the bodies. If either side has a tail, it leads to a second. */
typedef struct Diff {
    Result frame; /* has only the Spec, the coverage, the intervals, the behaviour and `inputs` */
    struct Diff *next;
    const Spec *sides[2];
    uint64_t differing;
    uint64_t special; /* of those, where a result is NaN or infinite */
    DifferenceColumn total;
    DiffPoint first;
    DiffPoint widest;
    DiffColumn *columns;
    size_t column_count;
} Diff;

/* The first Spec takes over the second as its peer, and both lose their requirements. It must
 * outlive the Diff. Call diff_clear whatever the outcome. */
bool diff_specs(Diff *diff, Spec *a, Spec *b, SweepOptions options, Error *error);
void diff_clear(Diff *diff);

/* Whether a side has crashed or hung, or gives two results for one input. */
static inline bool diff_has_fault(const Diff *diff) {
    const Behaviour *behaviour = &diff->frame.behaviour;
    return behaviour->fault.kind != FAULT_NONE || behaviour->peer_fault.kind != FAULT_NONE ||
           behaviour->instability.kind != STABLE;
}

/* Whether there are figures: of all inputs, or of those that do not crash the first side. */
static inline bool diff_has_figures(const Diff *diff) {
    return result_has_figures(&diff->frame) && diff->frame.behaviour.peer_fault.kind == FAULT_NONE;
}

static inline bool diff_finds_same(const Diff *diff) {
    return diff == NULL ||
           (diff->differing == 0 && !diff_has_fault(diff) && diff_finds_same(diff->next));
}

/* Adds the figures of a later column. */
void diff_column_join(DiffColumn *column, const DiffColumn *next);

#endif
