#include "analysis/average.h"

#include "real/constant.h"

/* A run's sum has RUN_SIZE roundings of 2^-53 each, and a few more follow. */
#define SUMS_SLACK 1e-11L

enum { STANDARD_ERRORS = 3 };

static long double total_of(const Moments *moments, Sum sum) {
    return moment_value(moments, MOMENT_SURE + (int)sum) +
           moment_value(moments, MOMENT_SAMPLED + (int)sum);
}

static long double margin_of(const Moments *moments, Sum sum) {
    return (double)STANDARD_ERRORS * sqrtl(moment_value(moments, MOMENT_VARIANCE + (int)sum));
}

/* Each error of a sweep is in the sure sums, or else is at most its stratum's cap. Where there are
 * specials, it is not known how much of a sampled stratum has errors at all. */
static Bounds enclose_rms(const Result *result, const Moments *moments) {
    const long double sure = moment_value(moments, MOMENT_SURE + SUM_SQUARE);
    const long double bound = moment_value(moments, MOMENT_SURE + SUM_SQUARE_BOUND);
    const long double sampled_weight = moment_value(moments, MOMENT_SAMPLED_WEIGHT);
    const long double most_weight =
        moment_value(moments, MOMENT_SURE + SUM_FINITE) + sampled_weight;
    const long double least_weight =
        most_weight - (result->matches + result->mismatches > 0 ? sampled_weight : 0);
    const long double most = sure + bound + moment_value(moments, MOMENT_SAMPLED_CAP);
    const long double negligible = least_error(&result->spec->numerics.result, METRIC_ABS);
    return (Bounds){(double)(sqrtl(fmaxl(sure - bound, 0) / most_weight) * (1 - SUMS_SLACK)),
                    (double)(fminl(sqrtl(most / least_weight), result_maximum(result, METRIC_ABS)) *
                                 (1 + 2 * SUMS_SLACK) +
                             negligible)};
}

static void take_errors(Average *average, const Result *result, const Moments *moments) {
    const long double finite = total_of(moments, SUM_FINITE);
    const long double weight = finite > 0 ? finite : NAN;
    /* The models' bounds must not make up an error. */
    const long double most =
        result_is_exhaustive(result) ? result_maximum(result, METRIC_ABS) : INFINITY;
    const long double rms = sqrtl(total_of(moments, SUM_SQUARE) / weight);
    const long double scale = rms > most ? most / rms : 1;
    average->values[AVERAGE_BIAS] = (double)(total_of(moments, SUM_ERROR) / weight * scale) + 0.0;
    average->values[AVERAGE_SIZE] = (double)(total_of(moments, SUM_SIZE) / weight * scale);
    average->values[AVERAGE_RMS] = (double)(rms * scale);
    average->margins[AVERAGE_BIAS] = (double)(margin_of(moments, SUM_ERROR) / weight * scale);
    average->margins[AVERAGE_SIZE] = (double)(margin_of(moments, SUM_SIZE) / weight * scale);
    average->margins[AVERAGE_RMS] =
        rms > 0 ? (double)(margin_of(moments, SUM_SQUARE) / weight / (2 * rms) * scale) : 0;
}

void take_average(Result *result, const Moments *moments) {
    const long double weight = moment_value(moments, MOMENT_WEIGHT);
    result->has_average = weight > 0;
    if (!result->has_average)
        return;
    Average *average = &result->average;
    *average = (Average){.is_estimate = moment_value(moments, MOMENT_SAMPLED_WEIGHT) > 0,
                         .rms = {0, INFINITY}};
    take_errors(average, result, moments);
    const double share = (double)fminl(total_of(moments, SUM_CORRECT) / weight, 1);
    average->values[AVERAGE_CORRECT] = !result_is_exhaustive(result) ? share
                                       : result_correct_count(result) == result->inputs
                                           ? 1
                                           : lesser(share, 1 - 2 * EPS);
    average->margins[AVERAGE_CORRECT] = (double)(margin_of(moments, SUM_CORRECT) / weight);
    if (result_is_exhaustive(result))
        average->rms =
            result->has_maximum[METRIC_ABS] ? enclose_rms(result, moments) : (Bounds){0, 0};
}

void decide_rms(const Result *result, Verdict *verdict) {
    const Expr *expr = &result->spec->expr;
    const Bounds limit = {constant_to_double(expr, verdict->requirement->limit, MPFR_RNDD),
                          constant_to_double(expr, verdict->requirement->limit, MPFR_RNDU)};
    const Average *average = &result->average;
    const double estimate = average->values[AVERAGE_RMS];
    const double margin = average->margins[AVERAGE_RMS];
    const Bounds rms = !result->has_average           ? (Bounds){0, INFINITY}
                       : result_is_exhaustive(result) ? average->rms
                       : isnan(estimate)              ? (Bounds){0, 0}
                                         : (Bounds){estimate - margin, estimate + margin};
    verdict->has_witness = result->mismatches > 0;
    if (verdict->has_witness)
        verdict->witness = result->first_mismatch;
    verdict->violations = verdict->has_witness || rms.low > limit.high;
    verdict->is_unproved = verdict->violations == 0 && !(rms.high <= limit.low);
}
