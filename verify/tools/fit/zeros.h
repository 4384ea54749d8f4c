/* The zeros of the reference. A fit must share them, or its relative error is unbounded. */
#ifndef ULPSCOPE_TOOLS_FIT_ZEROS_H
#define ULPSCOPE_TOOLS_FIT_ZEROS_H

#include "tools/fit/reference_analysis.h"

/* Completes the reference analysis for relative and ULP error. It does nothing for absolute error.
 */
bool find_zeros(ReferenceAnalysis *analysis, Error *error);

/* The value of the arithmetic that is nearest to one, the centre if that is one. NaN if there is
 * none. */
double first_zero(const Problem *problem);

/* Whether the error there is 0/0. */
bool is_at_zero(const ReferenceAnalysis *analysis, const arb_t x);

#endif
