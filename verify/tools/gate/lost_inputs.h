/* Says which inputs a baseline has tried that would no longer be tried. */
#ifndef ULPSCOPE_TOOLS_GATE_LOST_INPUTS_H
#define ULPSCOPE_TOOLS_GATE_LOST_INPUTS_H

#include "result/result.h"
#include "store/baseline.h"

/* Both append whole lines, or nothing. */
void phrase_lost_listed_inputs(Text *text, const Result *result, const Baseline *baseline);
void phrase_lost_witnesses(Text *text, const Result *result, const Baseline *baseline);

#endif
