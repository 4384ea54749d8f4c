/* A point holds all that is known of one input: its result, the reference and the errors. It is
 * plain data, and only the judge makes one. */
#ifndef ULPSCOPE_MEASURE_POINT_H
#define ULPSCOPE_MEASURE_POINT_H

#include "definition/requirement.h"
#include "evaluation/harness/mailbox.h"
#include "evaluation/kernel/rounding.h"

enum { MAX_LIMITS = MAX_REQUIREMENTS };

/* Smaller errors count as 0. No precision could tell tanh(1e30) from 1. */
#define NEGLIGIBLE_ERROR 0x1p-700

/* The same; but float64 has results that are smaller still, so there any absolute error counts that
 * a double can hold. One that is too large for a double counts as the largest. */
static inline double least_error(const NumberType *type, Metric metric) {
    return metric == METRIC_ABS && type_is_float64(type) ? 0 : NEGLIGIBLE_ERROR;
}

/* An input with only its result. */
typedef struct {
    Input input;
    double result;
    Status status; /* 0 unless a requirement needs it */
} Probe;

typedef enum { POINT_FINITE, POINT_MATCH, POINT_MISMATCH } PointKind;

/* The statuses that are right for one input. */
typedef struct {
    Status required; /* flags */
    Status allowed;
    uint8_t errnos; /* a bit for each ErrnoState */
} Expectation;

typedef struct {
    Input input;
    double result;
    double correct;   /* the reference, correctly rounded */
    double reference; /* the same, to a double */
    /* For POINT_FINITE: */
    uint64_t steps;
    double errors[METRIC_COUNT];   /* signed, and correctly rounded */
    double tolerances[MAX_LIMITS]; /* the values of the limits that it breaks */
    bool breaks[MAX_LIMITS];
    bool has_relative;
    /* Neither algebra nor LAST_PRECISION bits could tell a value from a boundary, so it was taken
     * to lie on it. These say what would be otherwise if it did not. */
    bool is_assumed;
    bool has_open_limit[MAX_LIMITS];
    bool has_open_rounding;
    /* Parts of the reference are extreme enough to hide a difference, so an open limit is broken.
     */
    bool is_doubtful;
    PointKind kind;
    /* Only judge_exactly sets these three. */
    bool overflows; /* the reference is finite, and beyond the type */
    bool is_exact;  /* it is a value of the type, which may be infinite */
    bool is_tiny;   /* it is not 0, and below the least normal number */
    /* Only judge_conformance sets these. */
    Status status;
    Expectation expected;
    RequirementSet nonconforming; /* what it breaks */
} Point;

/* Where the reference is tiny, which is below the least normal number, there is no relative error.
 * A limit L on that allows a result of up to 1 + L times that number there, and a larger one is
 * oversized. */
static inline bool point_is_oversized(const Point *point, size_t limit, Metric metric) {
    return metric == METRIC_REL && point->kind == POINT_FINITE && !point->has_relative &&
           point->breaks[limit];
}

/* Whether the result counts as correctly rounded. */
static inline bool point_is_correct(const Point *point) {
    return (point->kind == POINT_MATCH || (point->kind == POINT_FINITE && point->steps == 0)) &&
           !(point->has_open_rounding && point->is_doubtful);
}

/* How far an error exceeds a limit. Of several that exceed a limit of 0, the largest is the worst.
 */
static inline double point_factor(const Point *point, size_t limit, Metric metric) {
    const double tolerance = point->tolerances[limit];
    return lesser(fabs(point->errors[metric]) / (tolerance > 0 ? tolerance : NEGLIGIBLE_ERROR),
                  DBL_MAX);
}

/* Encloses that factor. Errors and tolerances below `least` count as 0. An error, a tolerance and
 * a factor are each rounded once. */
static inline Bounds factors_of(Bounds size, Bounds tolerance, double least) {
    const double floor = greater(least, DBL_MIN);
    const bool may_be_zero = tolerance.low < floor;
    const Bounds divisors = {!may_be_zero                       ? tolerance.low
                             : least > 0 || tolerance.high == 0 ? NEGLIGIBLE_ERROR
                                                                : 0,
                             greater(tolerance.high, may_be_zero ? NEGLIGIBLE_ERROR : 0)};
    const double low = size.low < least ? 0 : size.low / divisors.high;
    const double high = size.high < least || size.high == 0 ? 0 : size.high / divisors.low;
    return (Bounds){lesser(low, DBL_MAX) * (1 - 8 * EPS), lesser(high * (1 + 8 * EPS), DBL_MAX)};
}

/* Errors are compared by a key of their first 37 bits. Without it, a billion errors that agree to
 * 100 bits would need ranking.
 *
 * The offset, the golden section of a step, keeps round numbers away from the steps of the key:
 * errors do sit on those. Witnesses depend on it, so it is fixed. */
enum { KEY_DROPPED_BITS = 16, KEY_OFFSET = 0x9e37 };

/* Returns the key by which the size of a Point's error is compared. */
static inline int64_t size_key(double size) {
    return (int64_t)((double_bits(size) + KEY_OFFSET) >> KEY_DROPPED_BITS);
}

/* The least size with a higher key, or infinity. */
static inline double end_of_key(double size) {
    const uint64_t bits = ((uint64_t)(size_key(size) + 1) << KEY_DROPPED_BITS) - KEY_OFFSET;
    return bits < double_bits(INFINITY) ? double_from_bits(bits) : INFINITY;
}

#endif
