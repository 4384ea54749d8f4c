/* Finds the best among the schemes for a written formula. */
#ifndef ULPSCOPE_TOOLS_CHOOSE_RIVALS_H
#define ULPSCOPE_TOOLS_CHOOSE_RIVALS_H

#include "tools/choose/settings.h"

typedef struct {
    Fit *fit; /* It is measured, or NULL. It may fail a requirement. */
    Shortfall shortfall;
    double closest; /* the least error that was seen */
} Finding;

/* Takes the cheapest that meets the target, or without a target the most accurate. One that costs
 * more than `cost_to_beat` gets no tuning to save it. It releases the source. */
Finding best_of_schemes(FormulaSource source, const FitSettings *settings, int cost_to_beat);

#endif
