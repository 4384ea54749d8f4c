/* Splits the error of a formula at one input among its causes.
 *
 * 1. Evaluate the formula exactly. That, less the reference, is the formula's own share.
 * 2. Give the inputs, then the constants, then the operations their machine values, one by one.
 * After each, evaluate the rest exactly. The change in the result is that step's share.
 *
 * So the shares add up to the error, even where a rounding makes the formula take another branch.
 */
#ifndef ULPSCOPE_TOOLS_EXPLAIN_SHARES_H
#define ULPSCOPE_TOOLS_EXPLAIN_SHARES_H

#include "tools/explain/trace.h"

/* The explanation has its point. The trace gets each node's share and cancelled bits too. */
void split_error(Explanation *explanation, FormulaTrace *trace);

#endif
