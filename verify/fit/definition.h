/* A draft as the text of an approximation file. */
#ifndef ULPSCOPE_FIT_DEFINITION_H
#define ULPSCOPE_FIT_DEFINITION_H

#include "analysis/conclusion.h"
#include "fit/draft.h"

#define DENOMINATOR_NAME "q"

/* The definition, with the user's requirements. The drafts of all pieces make a table; their
 * problems are one array. That of one piece makes a polynomial with the same results on its inputs.
 */
void draft_write(Text *text, const Draft *drafts, size_t count);

/* Parses and sweeps it. Clear the spec and the result whatever the outcome. */
bool draft_measure(const Draft *drafts, size_t count, const SweepOptions *options,
                   ExactPolicy policy, Spec *spec, Result *result, Error *error);

/* The largest error of the problem's kind and weight that was met; infinite after a mismatch. */
double error_found(const Result *result, const Problem *problem);

/* The same in exact arithmetic, after EXACT_ALWAYS. NULL for ULP error. */
const ExactMaximum *exact_error_of(const Result *result, const Problem *problem);

/* Without a weight, that no input exceeds: by a sweep, or for a search by the proof. Infinite if
 * there is none. */
double sure_error(const Result *result, Metric metric);

#endif
