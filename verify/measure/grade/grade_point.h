/* What one result's reference, with a bound, decides about it. For any type of result. */
#ifndef ULPSCOPE_MEASURE_GRADE_GRADE_POINT_H
#define ULPSCOPE_MEASURE_GRADE_GRADE_POINT_H

#include "evaluation/model/split.h"
#include "measure/judge.h"

typedef struct {
    bool is_decided; /* if not, the rest says nothing */
    PointKind kind;
    /* For POINT_FINITE: */
    uint64_t steps;
    bool has_relative;
    bool has_open_binade;        /* the reference may lie on either side of a power of two */
    bool is_exact;               /* the result is the reference */
    Bounds errors[METRIC_COUNT]; /* signed, but for METRIC_REL; the ends are rounded as a Point's */
} Grade;

/* The reference is over `unit`, a power of two, and as in References. It is clamped if the type
 * saturates. What a flushed argument excuses is for the caller to see. */
void grade_point(Grade *grade, const Numerics *numerics, double result, Split reference,
                 double unit);

#endif
