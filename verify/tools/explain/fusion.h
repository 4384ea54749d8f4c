/* Proposes to round less in a sum: by an FMA, or by a constant in two parts. */
#ifndef ULPSCOPE_TOOLS_EXPLAIN_FUSION_H
#define ULPSCOPE_TOOLS_EXPLAIN_FUSION_H

#include "tools/explain/proposals.h"

void propose_fmas(Proposals *proposals, FormulaTrace *trace);
void propose_split_constant(Proposals *proposals, FormulaTrace *trace);

#endif
