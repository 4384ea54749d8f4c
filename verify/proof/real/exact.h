/* Analyses the error of a formula in real arithmetic. It finds the extrema and the curve, and
 * encloses each maximum or says why it could not. */
#ifndef ULPSCOPE_PROOF_REAL_EXACT_H
#define ULPSCOPE_PROOF_REAL_EXACT_H

#include "definition/spec.h"
#include "proof/real/findings.h"

typedef struct {
    double x;
    double x_over_pi;
    double error;
} CurvePoint;

typedef struct {
    ProofStatus status;
    CurvePoint at; /* the largest |error| found; where the trouble is, for some statuses */
    double lower;
    double upper;
} ExactMaximum;

typedef struct {
    int order;            /* as prover_compare returns */
    ExactMaximum maximum; /* on the limit's part; of the error over the limit, if that varies */
} ExactVerdict;

enum { EXACT_METRICS = 2, CURVE_POINTS = 401 };

typedef struct {
    ExactMaximum maxima[EXACT_METRICS]; /* METRIC_ABS and METRIC_REL */
    CurvePoint *extrema;                /* interior, by rising x */
    size_t extremum_count;
    bool has_too_many_extrema;      /* for the grid to be sure of, so none is listed */
    bool is_clipped;                /* the interval was cut to the finite values of the type */
    CurvePoint curve[CURVE_POINTS]; /* evenly spaced; NaN where undefined */
    ExactVerdict verdicts[MAX_REQUIREMENTS]; /* for each exact limit */
    Jumps jumps;
    Jumps kinks;
} ExactResult;

void exact_analyse(ExactResult *result, const Spec *spec);
void exact_clear(ExactResult *result);

/* Why a maximum with this status is not proved. */
const char *proof_obstacle(ProofStatus status);

/* formula - reference, or that over the reference; simplified. */
Expr error_expr(const Expr *expr, NodeId formula, NodeId reference, Metric metric);

#endif
