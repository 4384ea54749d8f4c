#include "result/average.h"

#include "calculus/enclose/constant.h"

/* A run's sum has up to 2 RUN_SIZE roundings of 2^-53 each, and a few more follow. */
#define SUMS_SLACK 1e-11

#define STANDARD_ERRORS 3.0

static Scaled total_of(const Moments *moments, Sum sum) {
    return scaled_add(moment_value(moments, MOMENT_SURE + (int)sum),
                      moment_value(moments, MOMENT_SAMPLED + (int)sum));
}

static Scaled margin_of(const Moments *moments, Sum sum) {
    return scaled_times(scaled_sqrt(moment_value(moments, MOMENT_VARIANCE + (int)sum)),
                        STANDARD_ERRORS);
}

static double root_of_mean(Scaled squares, Scaled weight) {
    return scaled_to_double(scaled_sqrt(scaled_divide(squares, weight)));
}

/* Each error of a sweep is in the sure sums, or else is at most its stratum's cap. Where there are
 * specials, it is not known how much of a sampled stratum has errors at all. */
static Bounds enclose_rms(const Result *result, const Moments *moments) {
    const Scaled sure = moment_value(moments, MOMENT_SURE + SUM_SQUARE);
    const Scaled bound = moment_value(moments, MOMENT_SURE + SUM_SQUARE_BOUND);
    const Scaled sure_weight = moment_value(moments, MOMENT_SURE + SUM_FINITE);
    const Scaled most_weight =
        scaled_add(sure_weight, moment_value(moments, MOMENT_SAMPLED_WEIGHT));
    const Scaled least_weight =
        result->matches + result->mismatches + result->excepted > 0 ? sure_weight : most_weight;
    const Scaled least = scaled_positive_part(scaled_subtract(sure, bound));
    const Scaled most =
        scaled_add(scaled_add(sure, bound), moment_value(moments, MOMENT_SAMPLED_CAP));
    const double negligible = least_error(&result->spec->numerics.result, METRIC_ABS);
    return (Bounds){root_of_mean(least, most_weight) * (1 - SUMS_SLACK),
                    fmin(root_of_mean(most, least_weight), result_maximum(result, METRIC_ABS)) *
                            (1 + 2 * SUMS_SLACK) +
                        negligible};
}

static void take_errors(Average *average, const Result *result, const Moments *moments) {
    const Scaled finite = total_of(moments, SUM_FINITE);
    const Scaled weight = scaled_is_positive(finite) ? finite : scaled_of(NAN);
    const Scaled rms = scaled_sqrt(scaled_divide(total_of(moments, SUM_SQUARE), weight));
    /* The models' bounds must not make up an error. */
    const double most =
        result_is_exhaustive(result) ? result_maximum(result, METRIC_ABS) : INFINITY;
    const double scale = fmin(scaled_ratio(scaled_of(most), rms), 1);
    const Scaled divisor = scaled_divide(weight, scaled_of(scale));
    average->values[AVERAGE_BIAS] = scaled_ratio(total_of(moments, SUM_ERROR), divisor) + 0.0;
    average->values[AVERAGE_SIZE] = scaled_ratio(total_of(moments, SUM_SIZE), divisor);
    average->values[AVERAGE_RMS] = scaled_to_double(scaled_times(rms, scale));
    average->margins[AVERAGE_BIAS] = scaled_ratio(margin_of(moments, SUM_ERROR), divisor);
    average->margins[AVERAGE_SIZE] = scaled_ratio(margin_of(moments, SUM_SIZE), divisor);
    average->margins[AVERAGE_RMS] =
        scaled_is_positive(rms) ? scaled_ratio(margin_of(moments, SUM_SQUARE),
                                               scaled_multiply(divisor, scaled_times(rms, 2)))
                                : 0;
}

void take_average(Result *result, const Moments *moments) {
    const Scaled weight =
        scaled_subtract(moment_value(moments, MOMENT_WEIGHT), total_of(moments, SUM_EXCEPTED));
    result->has_average = scaled_is_positive(weight) && !result->behaviour.is_partial;
    if (!result->has_average)
        return;
    Average *average = &result->average;
    *average =
        (Average){.is_estimate = scaled_is_positive(moment_value(moments, MOMENT_SAMPLED_WEIGHT)),
                  .rms = {0, INFINITY}};
    take_errors(average, result, moments);
    const double share = fmin(scaled_ratio(total_of(moments, SUM_CORRECT), weight), 1);
    average->values[AVERAGE_CORRECT] = !result_is_exhaustive(result) ? share
                                       : result_correct_count(result) == result->inputs
                                           ? 1
                                           : lesser(share, 1 - 2 * EPS);
    average->margins[AVERAGE_CORRECT] = scaled_ratio(margin_of(moments, SUM_CORRECT), weight);
    if (result_is_exhaustive(result))
        average->rms =
            result->has_maximum[METRIC_ABS] ? enclose_rms(result, moments) : (Bounds){0, 0};
}

void decide_rms(const Result *result, Verdict *verdict) {
    const Expr *expr = &result->spec->expr;
    const Bounds limit = constant_to_bounds(expr, verdict->requirement->limit);
    const Average *average = &result->average;
    const double estimate = average->values[AVERAGE_RMS];
    const double margin = average->margins[AVERAGE_RMS];
    const Bounds rms = !result->has_average           ? (Bounds){0, INFINITY}
                       : result_is_exhaustive(result) ? average->rms
                       : isnan(estimate)              ? (Bounds){0, 0}
                                         : (Bounds){estimate - margin, estimate + margin};
    verdict->tolerance = constant_to_double(expr, verdict->requirement->limit, MPFR_RNDN);
    verdict->has_witness = result->mismatches > 0;
    if (verdict->has_witness)
        verdict->witness = result->first_mismatch;
    verdict->violations = verdict->has_witness || rms.low > limit.high;
    verdict->is_unproved = verdict->violations == 0 && !(rms.high <= limit.low);
}
