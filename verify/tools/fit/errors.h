/* Measures the definition of a fit, and reads off the error that its problem minimises. */
#ifndef ULPSCOPE_TOOLS_FIT_ERRORS_H
#define ULPSCOPE_TOOLS_FIT_ERRORS_H

#include "result/conclusion.h"
#include "tools/fit/definition.h"

/* The limits of float64 come from the proof, so a short search will do. */
#define SEARCH_EFFORT "effort = 0.05\n"

/* Parses the definition of a fit. Clear the spec whatever the outcome. */
bool definition_read(Spec *spec, const Problem *problem, const char *definition, Error *error);

/* Parses and sweeps it. A search gets the target as a claim, so that the proof aims at that. Clear
 * the spec and the result whatever the outcome. */
bool definition_measure(const Problem *problem, const char *definition, const SweepOptions *options,
                        ExactPolicy policy, Spec *spec, Result *result, Error *error);

/* Appends a limit on an error that is weighted, unless the weight is NULL. */
void write_limit_value(Text *text, const char *number, const Weight *weight);

/* Whether verify would pass this constant as a limit on the problem's error: on all inputs, or by a
 * proof. A search with a weight has only its tries. */
bool definition_meets_limit(const Problem *problem, const char *definition,
                            const SweepOptions *options, const char *limit);

/* The largest error of the problem's kind and weight that was met; infinite after a mismatch.
 * For the other objectives it is the unweighted RMS error, or the most that the largest harmonic
 * can be. */
double error_found(const Result *result, const Problem *problem);

/* The same in exact arithmetic, after EXACT_ALWAYS. NULL for ULP error. */
const ExactMaximum *exact_error_of(const Result *result, const Problem *problem);

#endif
