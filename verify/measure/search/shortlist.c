#include "measure/search/shortlist.h"
#include "measure/judge.h"

/* An error counts if its estimate is in doubt by less than this share of it. */
#define MOST_DOUBT 0.25

typedef struct {
    Shortlister *shortlister;
    Shortlist list;
    size_t mismatches;
    bool has_left_range;
    double best[MAX_GOALS];
    size_t indices[MAX_GOALS];
} Picking;

void shortlister_init(Shortlister *shortlister, const Plan *plan) {
    shortlister->plan = plan;
    estimator_init_reference(&shortlister->reference, plan->spec,
                             type_is_float64(&plan->numerics->result));
    for (size_t i = 0; i < plan->limit_count; i++)
        estimator_init(&shortlister->tolerances[i], &plan->limits[i].expr, false);
}

void shortlister_clear(Shortlister *shortlister) {
    estimator_clear(&shortlister->reference);
    for (size_t i = 0; i < shortlister->plan->limit_count; i++)
        estimator_clear(&shortlister->tolerances[i]);
}

/* The judge has the rules about specials. Whatever they may excuse is passed over here, or it would
 * crowd out the rest. */
static bool may_be_excused(const Numerics *numerics, Input input, double result, double reference) {
    return is_signalling(input.x) || is_signalling(input.y) ||
           has_flushed_argument(numerics, input) ||
           (is_flushed_result(numerics, result) && fabs(reference) < numerics->result.least_normal);
}

/* In a directed rounding an overflow may give the largest value. */
static bool seems_to_match(const Numerics *numerics, double result, double reference) {
    const NumberType *type = &numerics->result;
    if (isnan(reference))
        return kind_of_special(type, result, NAN) == POINT_MATCH;
    const double end = reference < 0 ? type->least : type->greatest;
    const bool may_round_to_end =
        numerics->rounding != ROUND_NEAREST || fabs(reference - end) <= type_ulp(type, end);
    return fabs(reference) >= type->greatest &&
           (results_match(result, type_round(type, end * INFINITY, ROUND_NEAREST).value) ||
            (result == end && may_round_to_end));
}

static bool is_sure(Picking *picking, Input input, DoubleDouble reference, double error) {
    const bool is_clear = estimate_doubt(&picking->shortlister->reference, input, reference) <=
                          MOST_DOUBT * lesser(error, DBL_MAX);
    picking->list.doubtful += !is_clear;
    return is_clear;
}

static double score_of(Picking *picking, size_t goal, Input input, const double *errors) {
    const Plan *plan = picking->shortlister->plan;
    if (goal < METRIC_COUNT)
        return errors[goal];
    const Limit *limit = &plan->limits[goal - METRIC_COUNT];
    if (!limit->has_own_witness ||
        !stretch_has(limit->inputs, ordinal_of(&plan->numerics->input, input.x)))
        return 0;
    return errors[limit->metric] /
           greater(estimate(&picking->shortlister->tolerances[goal - METRIC_COUNT], input).head,
                   DBL_MIN);
}

static void consider_error(Picking *picking, size_t index, Input input, double result,
                           DoubleDouble reference) {
    const Plan *plan = picking->shortlister->plan;
    const NumberType *type = &plan->numerics->result;
    const double error = fabs((result - reference.head) - reference.tail);
    const double size = fabs(reference.head);
    const bool is_just_below =
        reference.tail != 0 && signbit(reference.tail) != signbit(reference.head);
    const double errors[METRIC_COUNT] = {
        error, size >= type->least_normal ? error / size : 0,
        error / type_ulp(type, is_just_below ? size * (1 - EPS) : size)};
    bool is_checked = false;
    for (size_t goal = 0; goal < goal_count(plan); goal++) {
        const double score = score_of(picking, goal, input, errors);
        if (!(score > picking->best[goal]))
            continue;
        if (!is_checked && (may_be_excused(plan->numerics, input, result, reference.head) ||
                            !is_sure(picking, input, reference, error)))
            return;
        is_checked = true;
        picking->best[goal] = score;
        picking->indices[goal] = index;
    }
}

static void consider(Picking *picking, size_t index, Input input, double result) {
    const Plan *plan = picking->shortlister->plan;
    const NumberType *type = &plan->numerics->result;
    Shortlist *list = &picking->list;
    if (plan->range != NULL && !picking->has_left_range &&
        (result < plan->range->range.least || result > plan->range->range.greatest)) {
        picking->has_left_range = true;
        list->indices[list->count++] = index;
    }
    DoubleDouble reference = estimate(&picking->shortlister->reference, input);
    if (type->saturates && (reference.head < type->least || reference.head > type->greatest))
        reference = dd_of(reference.head < 0 ? type->least : type->greatest);
    if (result == reference.head && reference.tail == 0)
        return;
    if (isfinite(result) && reference.head >= type->least && reference.head <= type->greatest)
        consider_error(picking, index, input, result, reference);
    else if (!seems_to_match(plan->numerics, result, reference.head) &&
             picking->mismatches < MOST_MISMATCHES &&
             !may_be_excused(plan->numerics, input, result, reference.head) &&
             is_sure(picking, input, reference,
                     isfinite(reference.head) ? fabs(reference.head) + 1 : 1)) {
        picking->mismatches++;
        list->indices[list->count++] = index;
    }
}

Shortlist make_shortlist(Shortlister *shortlister, const Input *inputs, const double *results,
                         size_t count, const double *records) {
    Picking picking = {.shortlister = shortlister};
    for (size_t goal = 0; goal < goal_count(shortlister->plan); goal++) {
        picking.best[goal] = records[goal];
        picking.indices[goal] = count;
    }
    for (size_t i = 0; i < count; i++)
        consider(&picking, i, inputs[i], results[i]);
    for (size_t goal = 0; goal < goal_count(shortlister->plan); goal++)
        if (picking.indices[goal] < count)
            picking.list.indices[picking.list.count++] = picking.indices[goal];
    return picking.list;
}
