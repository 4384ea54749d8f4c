/* Advice for a fit that fails or is poor. Each remedy is tried before it is named. */
#ifndef ULPSCOPE_UI_FIT_ADVICE_H
#define ULPSCOPE_UI_FIT_ADVICE_H

#include "ui/fit_flags.h"

/* Whether rounding makes its error far larger than both the exact one and that of its type. */
bool is_spoilt_by_rounding(const Fit *fit);

/* Adds a line for the first remedy that helps, if one does. `is_found` is what find_fit returned.
 */
void advise(Text *text, const Arguments *arguments, const FitRequest *request,
            const Contest *contest, bool is_found);

#endif
