/* Reads --error, and refuses the flags of `fit` that do not go with it or with --pin-slope. */
#ifndef ULPSCOPE_UI_FIT_OBJECTIVE_H
#define ULPSCOPE_UI_FIT_OBJECTIVE_H

#include "tools/choose/target.h"
#include "ui/arguments.h"

bool read_objective(const Arguments *arguments, Problem *problem, Error *error);

/* Call these once all other flags are read. They narrow the shapes that a target tries. The first
 * also turns a target in dB into an amplitude. */
bool settle_objective(Problem *problem, FitSettings *settings, Error *error);
bool settle_slope_pins(const Problem *problem, FitSettings *settings, Error *error);

#endif
