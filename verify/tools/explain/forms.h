/* Proposes forms of a formula that are equal in exact arithmetic, and cancel less. */
#ifndef ULPSCOPE_TOOLS_EXPLAIN_FORMS_H
#define ULPSCOPE_TOOLS_EXPLAIN_FORMS_H

#include "tools/explain/proposals.h"

/* These rewrite a sum that cancels. */
void propose_forms_of_sum(Proposals *proposals, FormulaTrace *trace, NodeId sum);

/* These rewrite the polynomial whose roundings have the largest shares. */
void propose_forms_of_polynomial(Proposals *proposals, FormulaTrace *trace);

#endif
