/* Formulas of a range reduction, a polynomial and a reconstruction, in floating arithmetic. */
#ifndef ULPSCOPE_TOOLS_REDUCE_REDUCTION_H
#define ULPSCOPE_TOOLS_REDUCE_REDUCTION_H

#include "tools/fit/fit.h"

/* False, with the cause, if none is known or none can reach the target. The problem must outlive
 * the source. */
bool open_reductions(FormulaSource *source, const Problem *problem, bool uses_fma, Error *error);

bool has_known_reduction(const Problem *problem);

/* Whether the reference has a reduction, and so many periods or octaves that no polynomial is
 * cheaper. */
bool is_wide_for_polynomials(const Problem *problem);

#endif
