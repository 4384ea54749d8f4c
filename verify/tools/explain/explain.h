/* Explains the error of a formula at one input, and finds changes that lower it. */
#ifndef ULPSCOPE_TOOLS_EXPLAIN_EXPLAIN_H
#define ULPSCOPE_TOOLS_EXPLAIN_EXPLAIN_H

#include "measure/sweep/sweep.h"
#include "result/result.h"

/* The work grows with the square of the operations. */
enum { MOST_EXPLAINED_OPERATIONS = 400 };

/* False, with the cause, unless it is a formula that is short enough. */
bool can_explain(const Spec *spec, Error *error);

/* The rest are for a Spec that passes that. They return NULL where there is no result to explain.
 */

/* Changes are tried on a sample. */
Explanation *explain_input(const Spec *spec, Input input, const SweepOptions *options);

/* Takes the input that breaks the first broken limit, or else that of the main error's maximum.
 * Changes are measured as the options say. */
Explanation *explain_worst(const Result *result, const SweepOptions *options);

#endif
