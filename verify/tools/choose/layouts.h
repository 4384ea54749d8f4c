/* A rational function that is to be tuned may be written in ways that round less than p/q does. */
#ifndef ULPSCOPE_TOOLS_CHOOSE_LAYOUTS_H
#define ULPSCOPE_TOOLS_CHOOSE_LAYOUTS_H

#include "tools/fit/fit.h"

/* Takes over a solved fit, and returns the one that measures best after a brief tuning: itself;
 * with `may_drop_terms` that of only the reference's parity; or either with its highest term
 * divided out, as x*(c + p/q). */
Fit *best_layout(Fit *fit, bool may_drop_terms, const SweepOptions *options);

#endif
