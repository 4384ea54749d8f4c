#include "sweep/grader_limits.h"
#include "sweep/tie.h"

/* One limit on the piece. */
typedef struct {
    const Limit *limit;
    size_t which;
    int64_t states[GRADE_SIZE];
    const Balls *allowances; /* NULL unless it varies */
    Bounds factor;           /* the greatest */
} Holding;

/* False if it surely holds on all of the piece. */
static bool hold_against(const Grader *grader, size_t which, Holding *holding) {
    const Limit *limit = &grader->judge->plan->limits[which];
    const Extremes *extremes = &grader->summary.of[limit->metric];
    if (!stretch_has(limit->inputs, grader->piece.first) || extremes_are_empty(extremes) ||
        extremes_size(extremes).high <=
            limit_bounds(grader->allowances, grader->judge->plan, which).low)
        return false;
    holding->limit = limit;
    holding->which = which;
    const Grades *grades = grader->grades;
    const double *const scales[] = {
        [METRIC_ABS] = NULL, [METRIC_REL] = grades->magnitude, [METRIC_ULP] = grades->ulp};
    const double *scale = scales[limit->metric];
    const double scale_slack = limit->metric == METRIC_REL;
    const size_t count = grader->piece.count;
    if (limit->varies) {
        holding->allowances =
            allowance_expand(&grader->allowances[which], &grader->piece, grader->references);
        holding->factor =
            grader->kernels->grade_allowance(grades, scale, scale_slack, holding->allowances,
                                             NEGLIGIBLE_ERROR, count, holding->states);
    } else {
        holding->allowances = NULL;
        holding->factor = factors_of(extremes_size(extremes), limit->bounds);
        grader->kernels->grade_limit(grades, scale, scale_slack,
                                     off_ties(limit, limit->bounds, grader->model, &grader->piece),
                                     count, holding->states);
    }
    return true;
}

/* The block's line is not the reference where that is clamped. */
static const Linear *linear_at(const Grader *grader, const Tie *tie) {
    static const Linear none;
    const NumberType *type = &grader->numerics->result;
    const double reach = (fabs(tie->tail) + tie->bound) * SLACK;
    const bool is_clear =
        type->has_infinity || lesser(tie->head - type->least, type->greatest - tie->head) > reach;
    return is_clear && isfinite(tie->x) ? &grader->model->branch->linear : &none;
}

static Answer breaks_without_mpfr(const Grader *grader, const Holding *holding, size_t index) {
    const Limit *limit = holding->limit;
    const ReferenceArrays references = grader->references;
    const Tie tie = {block_input(grader->model->block, ordinal_at(grader, index)),
                     result_at(grader, index),
                     references.head[index],
                     references.tail[index],
                     references.bound[index],
                     grader->grades->ulp[index]};
    const Answer answer = tie.result == 0 && fabs(tie.head) > 2 * tie.bound
                              ? zero_breaks(grader->allowances, grader->judge->plan, holding->which)
                              : UNKNOWN;
    return answer != UNKNOWN ? answer : tie_breaks(limit, &tie, linear_at(grader, &tie));
}

/* `is_assumed` marks the inputs that are counted as assumed, once for all limits. */
static bool breaks_by_judge(const Grader *grader, size_t which, size_t index, bool *is_assumed) {
    const Point point = judge_at(grader, index);
    grader->tally->undecided[which] += point.has_open_limit[which];
    grader->tally->assumed += point.is_assumed && !is_assumed[index];
    is_assumed[index] |= point.is_assumed;
    return point.breaks[which];
}

static void count_oversized(const Grader *grader, size_t which, bool *is_assumed) {
    const Plan *plan = grader->judge->plan;
    const Bounds allowance = limit_bounds(grader->allowances, plan, which);
    for (size_t i = 0; i < grader->piece.count; i++) {
        if (!is_graded_tiny(grader->grades, i))
            continue;
        grader->tally->tiny[which]++;
        const Answer answer =
            is_oversized(&plan->numerics->result, result_at(grader, i), allowance);
        if (answer == YES || (answer == UNKNOWN && breaks_by_judge(grader, which, i, is_assumed)))
            violations_note(&grader->tally->broken[BROKEN_OVERSIZED + which], plan,
                            (Place){.x = ordinal_at(grader, i)}, true);
    }
}

static void decide_the_rest(Grader *grader, Holding *holding, bool *is_assumed) {
    int64_t *states = holding->states;
    size_t undecided = grader->kernels->count_code(states, grader->piece.count, LIMIT_UNDECIDED);
    for (size_t i = 0; undecided > 0; i++) {
        if (states[i] != LIMIT_UNDECIDED)
            continue;
        undecided--;
        grader->ties++;
        const Answer answer = breaks_without_mpfr(grader, holding, i);
        const bool breaks = answer == UNKNOWN
                                ? breaks_by_judge(grader, holding->which, i, is_assumed)
                                : answer == YES;
        states[i] = breaks ? LIMIT_BROKEN : LIMIT_HOLDS;
    }
}

void grader_count_limits(Grader *grader) {
    const Plan *plan = grader->judge->plan;
    const Piece *piece = &grader->piece;
    bool is_assumed[GRADE_SIZE] = {false};
    Holding holding;
    for (size_t which = 0; which < plan->limit_count; which++) {
        if (is_relative_limit_at(&plan->limits[which], piece->first))
            count_oversized(grader, which, is_assumed);
        if (!hold_against(grader, which, &holding))
            continue;
        decide_the_rest(grader, &holding, is_assumed);
        const CodeSearch search = {holding.states, LIMIT_BROKEN};
        const size_t found = grader->kernels->count_code(search.codes, piece->count, search.code);
        violations_add_many(&grader->tally->broken[which], plan, piece->first, piece->count, found,
                            has_code, &search);
        if (found > 0 && holding.limit->has_own_witness)
            summary_note_excess(&grader->summary, which, holding.factor);
    }
}

static Bounds allowance_at(const Holding *holding, size_t index) {
    if (holding->allowances == NULL)
        return holding->limit->bounds;
    const double value = holding->allowances->value[index];
    const double bound = holding->allowances->bound[index];
    if (!isfinite(value + bound))
        return (Bounds){0, INFINITY};
    return affine_range((Affine){value, 0, bound});
}

static void offer_input(const Grader *grader, const Holding *holding, size_t index) {
    const Metric metric = holding->limit->metric;
    Maximum *worst = &grader->tally->worst[holding->which];
    const Ordinal input = ordinal_at(grader, index);
    const Extremes extremes = extremes_at(grader->grades, index, metric);
    const Bounds factor = factors_of(extremes_size(&extremes), allowance_at(holding, index));
    if (!maximum_is_open_to(worst, factor.high, input))
        return;
    if (holding->states[index] == LIMIT_BROKEN && error_key(factor.low) == error_key(factor.high)) {
        maximum_offer(worst, factor.low, input, result_at(grader, index));
        return;
    }
    const Point point = judge_at(grader, index);
    if (point.breaks[holding->which])
        maximum_offer(worst, point_factor(&point, holding->which, metric), input, point.result);
}

void grader_find_worst(Grader *grader) {
    const Plan *plan = grader->judge->plan;
    Holding holding;
    for (size_t which = 0; which < plan->limit_count; which++) {
        Maximum *worst = &grader->tally->worst[which];
        if (!plan->limits[which].has_own_witness || !hold_against(grader, which, &holding) ||
            !maximum_is_open_to(worst, holding.factor.high, grader->piece.first))
            continue;
        if (holding.factor.low > SLACK)
            maximum_offer(worst, holding.factor.low, ORDINAL_END, 0);
        for (size_t i = 0; i < grader->piece.count; i++)
            if (holding.states[i] != LIMIT_HOLDS)
                offer_input(grader, &holding, i);
    }
}
