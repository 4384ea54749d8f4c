/* Proves what the exchange takes for granted. Each is false, with the cause, unless it is so. */
#ifndef ULPSCOPE_TOOLS_FIT_SOUNDNESS_H
#define ULPSCOPE_TOOLS_FIT_SOUNDNESS_H

#include "tools/fit/problem.h"

/* The reference, the form and the weight are bounded, and the weight is positive. A pole between
 * two grid points would otherwise show only as a fit that never settles. */
bool check_problem(const Problem *problem, Error *error);

/* For the text of a rational fit, once it has been read. */
bool check_denominator(const Spec *written, Error *error);

#endif
