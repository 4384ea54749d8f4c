/* Proposes other coefficients for a polynomial inside a formula, with and without one more term.
 *
 * A small change of the polynomial moves the result in proportion. So the best change on a set of
 * inputs is a linear minimax problem, whatever the rest of the formula does. */
#ifndef ULPSCOPE_TOOLS_EXPLAIN_REFIT_H
#define ULPSCOPE_TOOLS_EXPLAIN_REFIT_H

#include "tools/explain/proposals.h"

void propose_refits(Proposals *proposals, FormulaTrace *trace, Metric metric);

#endif
