/* The judge applies the definitions of error, and every rule about special values, to one input
 * with MPFR. Every printed error comes from here, and so does every decision that a bound leaves
 * open. It raises the precision until it is sure, and marks a point where it had to assume. Each
 * thread needs its own. */
#ifndef ULPSCOPE_MEASURE_JUDGE_H
#define ULPSCOPE_MEASURE_JUDGE_H

#include "calculus/enclose/evaluator.h"
#include "measure/plan.h"

typedef enum { NO, YES, UNKNOWN } Answer;

typedef struct {
    const Plan *plan;
    Evaluator evaluator;
    Evaluator limits[MAX_LIMITS]; /* of those that vary */
    mpfr_prec_t precision;
    Interval tolerance;
    Interval reference;
    Interval size; /* of the reference */
    Interval error;
    Interval sizes[METRIC_COUNT]; /* of the errors */
    bool has_flushed_value;
    Input flushed_input; /* the last */
    double flushed_value;
    /* NULL, or errors that are known to occur. A search needs no digits of an input whose errors
     * are below these and far below an ULP, and they would take thousands of bits. They are given
     * as 0. */
    const double *records;
    bool wants_exactness; /* during judge_exactly */
    uint64_t calls;
    bool has_failed; /* the reference could not be evaluated at `failed_input` */
    Input failed_input;
} Judge;

void judge_init(Judge *judge, const Plan *plan);
void judge_clear(Judge *judge);
Point judge_input(Judge *judge, Input input, double result);

/* The same, but it also decides whether the reference is a value of the type. */
Point judge_exactly(Judge *judge, Input input, double result);

/* Returns +1 if the reference, clamped if the type saturates, lies above the middle of two finite
 * numbers, and -1 if it lies below. It is 0 if no precision tells it from that. */
int judge_side_of_middle(Judge *judge, Input input, double a, double b);

/* A limit's value, good enough to draw and to steer by. */
double judge_tolerance(Judge *judge, size_t which, Input input);

Input after_flushing(const Numerics *numerics, Input input);

/* The correctly rounded reference with each subnormal argument flushed to zero. */
double judge_flushed_input(Judge *judge, Input input);

/* The rules about special values are the next four functions, and nobody else has any. They need no
 * reference but the rounded one, so whoever has that from a model may ask them too. */

/* The zeros are alike, and so are the NaNs. */
static inline bool results_match(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

/* For a correctly rounded reference that is infinite, NaN or an overflow, or a result that is not
 * finite. A type without NaN has no right result for one, so any will do. */
static inline PointKind kind_of_special(const NumberType *type, double result, double correct) {
    return results_match(result, correct) || (isnan(correct) && !type->has_nan) ? POINT_MATCH
                                                                                : POINT_MISMATCH;
}

/* Whether flushing explains this result, if the reference is tiny and not 0. */
static inline bool is_flushed_result(const Numerics *numerics, double result) {
    return numerics->flushes && type_is_floating(&numerics->result) && result == 0;
}

/* Whether a flushed argument or a signalling NaN explains a result, whatever the reference is. */
bool judge_excuses(Judge *judge, Input input, double result);

/* Applies those to an input whose correctly rounded reference is a special. */
PointKind judge_special(Judge *judge, Place place, double result, double correct);

/* For a tiny reference, and a limit on the relative error that lies within the tolerance. The
 * quotient and the difference are exact; beyond 2^53 the 1 changes neither comparison. */
static inline Answer is_oversized(const NumberType *type, double result, Bounds tolerance) {
    const double ratio = fabs(result) / type->least_normal;
    const double excess = ratio > 0x1p53 ? ratio : ratio - 1;
    return excess <= greater(tolerance.low, 0) && excess < INFINITY ? NO
           : excess > tolerance.high                                ? YES
                                                                    : UNKNOWN;
}

static inline Point judge_place(Judge *judge, Place place, double result) {
    return judge_input(judge, input_at(judge->plan->numerics, place), result);
}

/* Sets the error and is false if the judge has failed. */
bool judge_succeeded(const Judge *judge, Error *error);

#endif
