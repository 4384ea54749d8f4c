/* Formulas on the raw integers of fixed-point types. */
#ifndef ULPSCOPE_TOOLS_FIXED_FIXED_H
#define ULPSCOPE_TOOLS_FIXED_FIXED_H

#include "tools/fit/fit.h"

/* A bit for each. */
typedef enum { FIXED_POLYNOMIAL = 1, FIXED_REDUCED = 2, FIXED_PIECES = 4 } FixedShapes;

typedef struct {
    unsigned shapes;
    int degree;    /* It is the highest, or without a target the only one. -1 leaves it open. */
    int parity;    /* If it is not 0, only the odd or the even powers are used. */
    size_t pieces; /* It is a power of two, or 0 to leave it open. */
} FixedRequest;

/* Fails if the reference is too large for the arithmetic. The problem must outlive the source. */
bool open_fixed_formulas(FormulaSource *source, const Problem *problem, FixedRequest request,
                         Error *error);

/* Returns the target in LSB, or 0 if there is none. */
static inline double target_in_lsb(const Problem *problem) {
    return problem->given_target_value /
           (problem->metric == METRIC_ULP ? 1 : result_type_of(problem)->least_ulp);
}

#endif
