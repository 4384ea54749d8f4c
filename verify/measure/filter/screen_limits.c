#include "measure/filter/screen_limits.h"
#include "measure/grade/tie.h"

/* Within these the weights and their products neither overflow nor underflow. */
#define LEAST_TOLERANCE 0x1p-60
#define GREATEST_TOLERANCE 0x1p40
#define GREATEST_FACTOR 0x1p100

/* The middle and the slope are each rounded once. */
static Affine reference_line(const Patch *patch) {
    const double swing = patch->slope * patch->radius;
    return (Affine){patch->middle, swing,
                    (patch->bend + 2 * EPS * (fabs(patch->middle) + fabs(swing))) * SLACK};
}

/* The scaled error that a limit allows. */
static Affine allowed_error(const Screening *work, size_t which) {
    const Limit *limit = &work->screener->plan->limits[which];
    const Affine line = limit->varies ? work->screener->tolerances[which].course.line
                                      : affine_between(limit->bounds.low, limit->bounds.high);
    const Affine unit = {limit->metric == METRIC_ULP ? work->ulp : work->scale, 0, 0};
    return affine_multiply(line,
                           limit->metric == METRIC_REL
                               ? affine_multiply(affine_abs(reference_line(&work->patch)), unit)
                               : unit);
}

/* With the allowed error a (1 + s t + b), the weight is (1 - s t)/a. Their product is 1 + d, where
 * |d| = |b (1 - s t) - s^2 t^2| <= s^2 + 1.1 |b| for |s| <= 1/10. While that is under 1/10 too, a
 * factor is within 1.2 |d| of the weighted error. To the error's own rounding, the weight and the
 * product add under 4 u, and a threshold 1 u; the same 1.2 makes that 11 u. */
static bool weigh_errors(Screening *work, size_t which, Breaches *breaches) {
    const Affine allowed = allowed_error(work, which);
    const double inverse = 1 / allowed.middle;
    const double slope = fabs(allowed.swing) * inverse > U ? allowed.swing * inverse : 0;
    const double bend = (allowed.bound + (slope == 0 ? fabs(allowed.swing) : 0)) * inverse;
    const double departure = slope * slope + 1.1 * bend;
    if (!(allowed.middle >= LEAST_TOLERANCE && allowed.middle <= GREATEST_TOLERANCE &&
          fabs(slope) <= 0.1 && departure < 0.1 &&
          extremes_size(&work->extremes).high * inverse < GREATEST_FACTOR) ||
        !keep_errors(work))
        return false;
    const Screener *screener = work->screener;
    const size_t count = work->chunk->line.count;
    float *factors = screener->factors + which * RUN_SIZE;
    const float weight[2] = {(float)inverse, (float)(-slope * inverse / work->patch.radius)};
    const double greatest = screener->kernels->weigh(screener->errors, count, weight, factors);
    const double share = 1.2 * departure + 11 * U;
    const double offset = 1.3 * greatest_size(work->left_out) * inverse + FLT_MIN;
    breaches->factor = (Bounds){greatest * (1 - share) - offset, greatest * (1 + share) + offset};
    const float sizes[2] = {(float)((1 - offset) / (1 + share)),
                            (float)((1 + offset) / (1 - share))};
    breaches->count = 0;
    return !(greatest > sizes[0]) || count_beyond_both(screener->kernels, factors, count, 0, sizes,
                                                       &breaches->count, &breaches->threshold);
}

static bool is_broken_throughout(const Screening *work, Metric metric, const Summary *summary,
                                 Bounds bounds) {
    if (metric != METRIC_REL)
        return least_size(&summary->of[metric]) > bounds.high;
    const double largest_reference = (fabs(work->patch.middle) + work->patch.spread) * work->scale;
    return least_size(&work->extremes) > bounds.high * largest_reference * SLACK;
}

static bool find_one(Screening *work, size_t which, const Maximum *worst, const Summary *summary,
                     Breaches *breaches) {
    const Plan *plan = work->screener->plan;
    const Tolerance *tolerances = work->screener->tolerances;
    const Limit *limit = &plan->limits[which];
    const Extremes *extremes = &summary->of[limit->metric];
    breaches->count = 0;
    if (!stretch_has(limit->inputs, work->chunk->line.first.x) || extremes_are_empty(extremes))
        return true;
    Bounds bounds = limit_bounds(tolerances, plan, which);
    const Bounds size = extremes_size(extremes);
    if (size.high <= bounds.low)
        return true;
    breaches->factor = factors_of(size, bounds, NEGLIGIBLE_ERROR);
    bounds = off_ties(limit, bounds, work->model, work->chunk);
    if (size.high <= bounds.low ||
        (work->patch.is_normal && holds_by_share(tolerances, plan, which, work->relative.high)))
        return true;
    const Answer by_zeros =
        chunk_is_zero(work->chunk) && fabs(work->patch.middle) > work->patch.spread
            ? zero_breaks(tolerances, plan, which)
            : UNKNOWN;
    if (by_zeros == NO)
        return true;
    if (by_zeros == YES || is_broken_throughout(work, limit->metric, summary, bounds)) {
        Breaches weighed;
        if (limit->varies && maximum_is_near(worst, breaches->factor) &&
            weigh_errors(work, which, &weighed))
            breaches->factor = weighed.factor;
        breaches->count = work->chunk->line.count;
        return true;
    }
    if (limit->metric == METRIC_REL || (limit->varies && bounds.high > 0))
        return weigh_errors(work, which, breaches);
    const double unit = limit->metric == METRIC_ABS ? work->scale : work->ulp;
    return count_errors_beyond(work, 0, (Bounds){bounds.low * unit, bounds.high * unit},
                               &breaches->count, &breaches->threshold);
}

bool find_breaches(Screening *work, const Tally *tally, const Summary *summary,
                   Breaches *breaches) {
    const Plan *plan = work->screener->plan;
    if (plan->has_varying_limit)
        tolerances_move(work->screener->tolerances, plan, work->chunk,
                        reference_line(&work->patch));
    for (size_t i = 0; i < plan->limit_count; i++)
        if (!find_one(work, i, &tally->worst[i], summary, &breaches[i]))
            return false;
    return true;
}

static bool is_beyond(const void *context, size_t index) {
    const Threshold *threshold = context;
    return fabsf(threshold->errors[index] - threshold->centre) > threshold->size;
}

void add_breaches(const Plan *plan, const Chunk *chunk, const Breaches *breaches, Tally *tally,
                  Summary *summary) {
    summary->exceeded = 0;
    for (size_t i = 0; i < plan->limit_count; i++) {
        if (breaches[i].count == 0)
            continue;
        violations_add(
            &tally->broken[i], plan,
            (Selection){&chunk->line, breaches[i].count, is_beyond, &breaches[i].threshold}, true);
        if (plan->limits[i].has_own_witness)
            summary_note_excess(summary, i, breaches[i].factor);
    }
}
