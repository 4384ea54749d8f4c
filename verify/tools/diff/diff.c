#include "tools/diff/diff.h"

#include "base/util/memory.h"
#include "result/conclusion.h"
#include "result/measure.h"

static const char *name_in_message(const Spec *spec) {
    return spec->path != NULL && spec->variant == NULL ? spec->path : spec->name;
}

/* Which is nearer to the reference has no answer if they have two. */
static bool check_alike(const Spec *a, const Spec *b, Error *error) {
    const char *obstacle = obstacle_to_comparing(a, b);
    if (obstacle == NULL && !expr_equals(&a->real_reference, &b->real_reference))
        obstacle = "their references";
    return obstacle == NULL ||
           FAIL(error,
                "ulpscope diff: %s and %s cannot be compared, because %s differ. A flag such as "
                "--interval sets that for both",
                name_in_message(a), name_in_message(b), obstacle);
}

static DiffPoint judge_both(Judge *judge, const Disagreement *pair) {
    DiffPoint point = {.is_known = is_place(pair->place)};
    for (int side = 0; side < 2 && point.is_known; side++)
        point.sides[side] = judge_place(judge, pair->place, pair->results[side]);
    return point;
}

void diff_column_join(DiffColumn *column, const DiffColumn *next) {
    column->inputs.last = next->inputs.last;
    column->inputs.count += next->inputs.count;
    difference_column_add(&column->figures, &next->figures);
}

static bool conclude_diff(Diff *diff, const Measurement *measurement, Error *error) {
    const Plan *plan = &measurement->plan;
    const Difference *difference = &measurement->tally.difference;
    *diff = (Diff){.frame = frame_of(measurement),
                   .sides = {plan->spec, plan->spec->peers},
                   .differing = difference->count,
                   .special = difference->special,
                   .columns = allocate(plan->column_count, sizeof(DiffColumn)),
                   .column_count = plan->column_count};
    diff->frame.inputs = measurement->tally.inputs;
    diff->frame.excepted = measurement->tally.excepted;
    for (size_t i = 0; i < plan->column_count; i++) {
        diff->columns[i] = (DiffColumn){extent_of(&plan->numerics->input, plan_column(plan, i)),
                                        i < difference->column_count ? difference->columns[i]
                                                                     : (DifferenceColumn){0}};
        difference_column_add(&diff->total, &diff->columns[i].figures);
    }
    Judge judge;
    judge_init(&judge, plan);
    diff->first = judge_both(&judge, &difference->first);
    diff->widest = judge_both(&judge, &difference->widest);
    judge_instability(&diff->frame, &judge);
    bool is_good =
        judge_succeeded(&judge, error) && has_tried_some(&diff->frame, measurement, error);
    judge_clear(&judge);
    if (is_good && measurement->next != NULL)
        is_good = conclude_diff(diff->next = allocate(1, sizeof(Diff)), measurement->next, error);
    return is_good;
}

/* Two kernels with other lanes get other neighbours, so those results are not compared. */
static void drop_mixed_part(Measurement *measurement) {
    while (measurement->next != NULL && measurement->next->style != STYLE_MIXED)
        measurement = measurement->next;
    if (measurement->next != NULL)
        measurement_clear(measurement->next);
    free(measurement->next);
    measurement->next = NULL;
}

bool diff_specs(Diff *diff, Spec *a, Spec *b, SweepOptions options, Error *error) {
    *diff = (Diff){0};
    if (!check_alike(a, b, error))
        return false;
    spec_drop_requirements(a);
    spec_drop_requirements(b);
    a->has_tail = (a->has_tail || b->has_tail) && !a->is_recorded;
    a->is_recorded |= b->is_recorded;
    spec_add_peer(a, b);
    options.only_compares = true;
    Measurement measurement;
    measurement_init(&measurement, a);
    drop_mixed_part(&measurement);
    const bool is_good =
        measure(&measurement, &options, error) && conclude_diff(diff, &measurement, error);
    measurement_clear(&measurement);
    return is_good;
}

void diff_clear(Diff *diff) {
    if (diff->next != NULL)
        diff_clear(diff->next);
    free(diff->next);
    free(diff->columns);
    result_clear(&diff->frame);
    *diff = (Diff){0};
}
