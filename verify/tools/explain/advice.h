/* Tries changes to a formula, and keeps those that help. Each is read from the very text that is
 * printed, and then measured: at the input, on a sample, and the best of each kind in full. */
#ifndef ULPSCOPE_TOOLS_EXPLAIN_ADVICE_H
#define ULPSCOPE_TOOLS_EXPLAIN_ADVICE_H

#include "measure/sweep/sweep.h"
#include "result/result.h"
#include "tools/explain/proposals.h"

/* The result is that of the formula as it is. If it is NULL, a sample stands for it. */
void try_proposals(Explanation *explanation, const Spec *spec, const Result *result,
                   Proposals *proposals, const SweepOptions *options);

#endif
