/* Finds how the exact error of any formula depends on its unknowns, and which real values would
 * make it least. The samples lie wherever a measurement has found errors. */
#ifndef ULPSCOPE_TOOLS_TUNE_SLOPES_H
#define ULPSCOPE_TOOLS_TUNE_SLOPES_H

#include "tools/tune/task.h"

/* Fills in all but the count and the start. */
void linearise_formula(Linearisation *linear, FormulaTemplate *template, const Result *result,
                       Metric metric);
/* Marks each unknown that moves the error in a way that the finer ones cannot. So the high part of
 * a split constant is not marked, and neither is a threshold. */
void mark_independent(const Linearisation *linear, const NumberType *type, bool *is_independent);

#endif
