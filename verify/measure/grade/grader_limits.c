#include "measure/grade/grader_limits.h"

#include "measure/grade/tie.h"

#include <math.h>

/* One limit on the graded inputs. */
typedef struct {
    const LimitDecider *decider;
    const Limit *limit;
    size_t which;
    double least;            /* see least_error */
    Bounds bounds;           /* of the limit on all of them */
    const Balls *tolerances; /* of a limit that varies, once they are needed */
    Bounds factor;           /* the greatest */
    int64_t states[GRADE_SIZE];
} LimitCheck;

static void check_begin(LimitCheck *check, const LimitDecider *decider, size_t which) {
    const Plan *plan = decider->grading->judge->plan;
    check->decider = decider;
    check->limit = &plan->limits[which];
    check->which = which;
    check->least = least_error(&plan->numerics->result, check->limit->metric);
    check->bounds = limit_bounds(decider->tolerances, plan, which);
    check->tolerances = NULL;
}

static const Balls *tolerances_of(LimitCheck *check) {
    const Grading *grading = check->decider->grading;
    if (check->tolerances == NULL)
        check->tolerances = tolerance_expand(&check->decider->tolerances[check->which],
                                             &grading->chunk, grading->references);
    return check->tolerances;
}

static Bounds tolerance_at(LimitCheck *check, size_t index) {
    if (!check->limit->varies)
        return check->bounds;
    const Balls *balls = tolerances_of(check);
    const Affine ball = {balls->value[index], 0, balls->bound[index]};
    const bool is_known =
        isfinite(ball.middle + ball.bound) || (isinf(ball.middle) && ball.bound == 0);
    return is_known ? tolerance_between(affine_range(ball), check->least) : (Bounds){0, INFINITY};
}

static Bounds size_at(const LimitCheck *check, size_t index) {
    const Extremes errors = grading_errors(check->decider->grading, index, check->limit->metric);
    return extremes_size(&errors);
}

/* grade_point rounds the ends of an enclosure, so one below the normal doubles or at the largest
 * says only that much. */
static int64_t state_of_scalar(const Grade *grade, Bounds size, Bounds tolerance) {
    if (grade->is_exact || (greater(size.high, DBL_MIN) <= tolerance.low && size.high < DBL_MAX))
        return LIMIT_HOLDS;
    return size.low > tolerance.high && size.low >= DBL_MIN ? LIMIT_BROKEN : LIMIT_UNDECIDED;
}

static void check_scalars(LimitCheck *check) {
    const Grading *grading = check->decider->grading;
    for (size_t i = 0; i < grading->chunk.line.count; i++) {
        if (grading->grades->code[i] != CODE_SCALAR ||
            (check->limit->metric == METRIC_REL && grading_is_tiny(grading, i)))
            continue;
        const Bounds size = size_at(check, i);
        const Bounds tolerance = tolerance_at(check, i);
        check->states[i] = state_of_scalar(&grading->scalars[i], size, tolerance);
        if (check->states[i] == LIMIT_HOLDS)
            continue;
        const Bounds factor = factors_of(size, tolerance, check->least);
        check->factor = (Bounds){greater(check->factor.low, factor.low),
                                 greater(check->factor.high, factor.high)};
    }
}

static void check_in_bulk(LimitCheck *check, Bounds size) {
    const Grading *grading = check->decider->grading;
    const Grades *grades = grading->grades;
    const Metric metric = check->limit->metric;
    const double *const scales[] = {
        [METRIC_ABS] = NULL, [METRIC_REL] = grades->magnitude, [METRIC_ULP] = grades->ulp};
    const double scale_slack = metric == METRIC_REL;
    const size_t count = grading->chunk.line.count;
    if (check->limit->varies) {
        check->factor = grading->kernels->grade_tolerance(grades, scales[metric], scale_slack,
                                                          tolerances_of(check), check->least, count,
                                                          check->states);
    } else {
        check->factor = factors_of(size, check->bounds, check->least);
        grading->kernels->grade_limit(
            grades, scales[metric], scale_slack,
            off_ties(check->limit, check->bounds, check->decider->model, &grading->chunk), count,
            check->states);
    }
}

/* Sets the states and the factor. False, with neither set, if the limit surely holds throughout. */
static bool check_errors(LimitCheck *check) {
    const Grading *grading = check->decider->grading;
    const Extremes *extremes = &grading->summary.of[check->limit->metric];
    const bool has_scalars = grading_has_code(grading, CODE_SCALAR);
    const Bounds size = extremes_size(extremes);
    if (extremes_are_empty(extremes) ||
        greater(size.high, has_scalars ? DBL_MIN : 0) <= check->bounds.low)
        return false;
    check->factor = (Bounds){0, 0};
    if (grading->uses_kernel)
        check_in_bulk(check, size);
    else
        for (size_t i = 0; i < grading->chunk.line.count; i++)
            check->states[i] = LIMIT_HOLDS;
    if (has_scalars)
        check_scalars(check);
    return true;
}

/* The block's line is not the reference where that is clamped. */
static const Linear *linear_at(const Model *model, const Tie *tie) {
    static const Linear none;
    if (model == NULL)
        return &none;
    const NumberType *type = &model->numerics->result;
    const double reach = (fabs(tie->tail) + tie->bound) * SLACK;
    const bool is_clear =
        !type->saturates || lesser(tie->head - type->least, type->greatest - tie->head) > reach;
    return is_clear && isfinite(tie->x) ? &model->branch->linear : &none;
}

static Answer breaks_as_tie(const LimitCheck *check, size_t index) {
    const Grading *grading = check->decider->grading;
    const Model *model = check->decider->model;
    const ReferenceArrays references = grading->references;
    if (grading->grades->code[index] == CODE_SCALAR)
        return UNKNOWN;
    const Tie tie = {
        model != NULL ? block_input(model->block, line_at(&grading->chunk.line, index).x) : NAN,
        grading_result(grading, index),
        references.head[index],
        references.tail[index],
        references.bound[index],
        grading->grades->ulp[index]};
    const Answer answer =
        tie.result == 0 && fabs(tie.head) > 2 * tie.bound
            ? zero_breaks(check->decider->tolerances, grading->judge->plan, check->which)
            : UNKNOWN;
    return answer != UNKNOWN ? answer : tie_breaks(check->limit, &tie, linear_at(model, &tie));
}

static Point judge_index(const Grading *grading, size_t index) {
    return judge_place(grading->judge, line_at(&grading->chunk.line, index),
                       grading_result(grading, index));
}

/* Asks the judge if the answer is unknown. `is_assumed` marks the inputs that are counted as
 * assumed, once for all limits. */
static bool breaks(const LimitCheck *check, Answer answer, size_t index, bool *is_assumed) {
    if (answer != UNKNOWN)
        return answer == YES;
    Tally *tally = check->decider->tally;
    const Point point = judge_index(check->decider->grading, index);
    tally->undecided[check->which] += point.has_open_limit[check->which];
    tally->assumed += point.is_assumed && !is_assumed[index];
    is_assumed[index] |= point.is_assumed;
    return point.breaks[check->which];
}

static void count_oversized(LimitCheck *check, bool *is_assumed) {
    const Grading *grading = check->decider->grading;
    const NumberType *type = &grading->numerics->result;
    Tally *tally = check->decider->tally;
    for (size_t i = 0; i < grading->chunk.line.count; i++) {
        if (!grading_is_tiny(grading, i))
            continue;
        tally->tiny[check->which]++;
        Answer answer = is_oversized(type, grading_result(grading, i), check->bounds);
        if (answer == UNKNOWN)
            answer = is_oversized(type, grading_result(grading, i), tolerance_at(check, i));
        if (breaks(check, answer, i, is_assumed))
            violations_note(&tally->broken[BROKEN_OVERSIZED + check->which], grading->judge->plan,
                            line_at(&grading->chunk.line, i), true);
    }
}

void count_violations(LimitDecider *decider, Summary *summary) {
    const Grading *grading = decider->grading;
    const Plan *plan = grading->judge->plan;
    const Line *line = &grading->chunk.line;
    bool is_assumed[GRADE_SIZE] = {false};
    LimitCheck check;
    for (size_t which = 0; which < plan->limit_count; which++) {
        if (!stretch_has(plan->limits[which].inputs, line->first.x))
            continue;
        check_begin(&check, decider, which);
        if (check.limit->metric == METRIC_REL)
            count_oversized(&check, is_assumed);
        if (!check_errors(&check))
            continue;
        size_t open = grading->kernels->count_code(check.states, line->count, LIMIT_UNDECIDED);
        decider->ties += open;
        for (size_t i = 0; open > 0; i++) {
            if (check.states[i] != LIMIT_UNDECIDED)
                continue;
            open--;
            check.states[i] = breaks(&check, breaks_as_tie(&check, i), i, is_assumed) ? LIMIT_BROKEN
                                                                                      : LIMIT_HOLDS;
        }
        const CodeSearch search = {check.states, LIMIT_BROKEN};
        const size_t found = grading->kernels->count_code(search.codes, line->count, search.code);
        violations_add(&decider->tally->broken[which], plan,
                       (Selection){line, found, has_code, &search}, true);
        if (found > 0 && check.limit->has_own_witness)
            summary_note_excess(summary, which, check.factor);
    }
}

static void offer_violation(LimitCheck *check, size_t index) {
    const Grading *grading = check->decider->grading;
    Maximum *worst = &check->decider->tally->worst[check->which];
    const Place place = line_at(&grading->chunk.line, index);
    const Bounds factor =
        factors_of(size_at(check, index), tolerance_at(check, index), check->least);
    if (!maximum_is_open_to(worst, factor.high, place))
        return;
    if (check->states[index] == LIMIT_BROKEN && size_key(factor.low) == size_key(factor.high)) {
        maximum_offer(worst, factor.low, place, grading_result(grading, index));
        return;
    }
    const Point point = judge_index(grading, index);
    if (point.breaks[check->which])
        maximum_offer(worst, point_factor(&point, check->which, check->limit->metric), place,
                      point.result);
}

void find_worst_violations(const LimitDecider *decider, uint32_t limits) {
    const Line *line = &decider->grading->chunk.line;
    LimitCheck check;
    for (; limits != 0; limits &= limits - 1) {
        check_begin(&check, decider, (size_t)__builtin_ctz(limits));
        Maximum *worst = &decider->tally->worst[check.which];
        if (!check_errors(&check) || !maximum_is_open_to(worst, check.factor.high, line->first))
            continue;
        if (check.factor.low > SLACK)
            maximum_raise(worst, check.factor.low);
        for (size_t i = 0; i < line->count; i++)
            if (check.states[i] != LIMIT_HOLDS)
                offer_violation(&check, i);
    }
}
