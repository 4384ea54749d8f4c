/* A draft as the text of an approximation file. */
#ifndef ULPSCOPE_FIT_DEFINITION_H
#define ULPSCOPE_FIT_DEFINITION_H

#include "analysis/conclusion.h"
#include "fit/draft.h"

#define DENOMINATOR_NAME "q"

/* The definition, with the user's requirements. */
void draft_write(Text *text, const Draft *draft);

/* Parses and sweeps it. Clear the spec and the result whatever the outcome. */
bool draft_measure(const Draft *draft, const SweepOptions *options, ExactPolicy policy, Spec *spec,
                   Result *result, Error *error);

#endif
