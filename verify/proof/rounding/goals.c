#include "proof/rounding/goals.h"

enum { FEW_INPUTS = 2, WORK_OF_CALL = 12 };

static double work_of_reference(const Expr *reference) {
    double work = WORK_OF_CALL;
    for (const Node *node = reference->nodes; node < reference->nodes + reference->count; node++)
        work += node->operation == OP_CALL || node->operation == OP_POWER ? WORK_OF_CALL : 1;
    return work;
}

void goal_bounder_init(GoalBounder *bounder, const Plan *plan) {
    *bounder = (GoalBounder){.plan = plan,
                             .goals = goal_count(plan),
                             .box_work = work_of_reference(&plan->spec->reference)};
    Error ignored;
    bounder->can_run =
        candidate_prepare(&bounder->candidate, plan->spec, kernels_at(0), 0, &ignored) &&
        runner_start(&bounder->runner, &bounder->candidate, RUN_SIZE, &ignored);
    box_bounder_init(&bounder->of_box, plan->spec);
    judge_init(&bounder->judge, plan);
}

void goal_bounder_clear(GoalBounder *bounder) {
    judge_clear(&bounder->judge);
    box_bounder_clear(&bounder->of_box);
    runner_stop(&bounder->runner);
    candidate_clear(&bounder->candidate);
}

/* Returns at most the limit's value on all of the inputs. */
static double least_tolerance(GoalBounder *bounder, size_t which, Bounds inputs) {
    const Limit *limit = &bounder->plan->limits[which];
    if (!limit->varies)
        return limit->bounds.low;
    bounder->work += bounder->box_work / 2;
    const Interval *value =
        evaluate_between(&bounder->judge.limits[which], inputs.low, inputs.high, FIRST_PRECISION);
    return value->kind == INTERVAL_NUMBER
               ? greater(mpfr_get_d(value->ends[LOW].value, MPFR_RNDD), 0)
               : 0;
}

static void bound_by_model(GoalBounder *bounder, Stretch box, Standing *standings,
                           bool *is_smooth) {
    const Plan *plan = bounder->plan;
    const Bounds inputs = {value_at(&plan->numerics->input, box.first),
                           value_at(&plan->numerics->input, box.end - 1)};
    const BoxBound bound = bound_box(&bounder->of_box, inputs);
    *is_smooth = bound.is_smooth;
    for (size_t goal = 0; goal < bounder->goals; goal++) {
        const Limit *limit = goal >= METRIC_COUNT ? &plan->limits[goal - METRIC_COUNT] : NULL;
        const double error = limit == NULL ? bound.errors[goal]
                             : limit->metric == METRIC_REL
                                 ? greater(bound.errors[METRIC_REL], bound.oversize)
                                 : bound.errors[limit->metric];
        if (limit == NULL) {
            standings[goal].bound = error;
        } else if (stretch_has(limit->inputs, box.first)) {
            const double tolerance = least_tolerance(bounder, goal - METRIC_COUNT, inputs);
            standings[goal].bound = bound.may_mismatch || isinf(error) ? INFINITY
                                    : error <= tolerance               ? 0
                                                                       : error / tolerance + 1;
        }
    }
}

/* An error is rounded to nearest, so the next double is above it. */
static void bound_by_trial(GoalBounder *bounder, Ordinal ordinal, Standing *standings) {
    const Plan *plan = bounder->plan;
    const Input input = input_at(plan->numerics, (Place){.x = ordinal});
    if (!runner_includes(&bounder->runner, input))
        return;
    double result = NAN;
    const bool has_run =
        bounder->can_run && runner_evaluate(&bounder->runner, &input, 1, 0, &result);
    const Point point = judge_input(&bounder->judge, input, result);
    const bool is_sure = has_run && !bounder->judge.has_failed;
    for (size_t goal = 0; goal < bounder->goals; goal++) {
        double bound = INFINITY;
        if (goal < METRIC_COUNT) {
            const double size = point.kind == POINT_FINITE ? fabs(point.errors[goal]) : 0;
            bound = !is_sure ? INFINITY : size > 0 ? nextafter(size, INFINITY) : 0;
        } else {
            const size_t which = goal - METRIC_COUNT;
            const bool holds = is_sure && point.kind != POINT_MISMATCH && !point.breaks[which] &&
                               !point.has_open_limit[which];
            bound = holds || !stretch_has(plan->limits[which].inputs, ordinal) ? 0 : INFINITY;
        }
        standings[goal].bound = greater(standings[goal].bound, bound);
    }
}

/* The NaNs of one sign are alike. */
static bool is_tried(const GoalBounder *bounder, Stretch box) {
    return stretch_size(box) <= FEW_INPUTS ||
           isnan(value_at(&bounder->plan->numerics->input, box.first));
}

/* A half's bound may be the looser, and then its parent's stands. */
void bound_goals(GoalBounder *bounder, Stretch box, const Standing *parent, Standing *standings) {
    memset(standings, 0, bounder->goals * sizeof(Standing));
    bool is_smooth = false;
    if (!is_tried(bounder, box) && !excepts_all(bounder->runner.exclusion, box))
        bound_by_model(bounder, box, standings, &is_smooth);
    for (uint64_t i = 0; is_tried(bounder, box) && i < FEW_INPUTS && i < stretch_size(box); i++)
        bound_by_trial(bounder, stretch_at(box, i), standings);
    for (size_t goal = 0; goal < bounder->goals && parent != NULL; goal++) {
        const double ratio = standings[goal].bound / parent[goal].bound;
        standings[goal].calm_halvings =
            is_smooth && fabs(ratio - 1) < CALM ? parent[goal].calm_halvings + 1 : 0;
        standings[goal].bound = lesser(standings[goal].bound, parent[goal].bound);
    }
    bounder->work += bounder->box_work + bounder->of_box.machine.work;
    bounder->of_box.machine.work = 0;
}

bool is_settled(const GoalBounder *bounder, Stretch box, size_t goal, Standing standing) {
    return is_tried(bounder, box) ||
           standing.calm_halvings >=
               (goal < METRIC_COUNT ? CALM_HALVINGS : CALM_HALVINGS_FOR_LIMIT);
}
