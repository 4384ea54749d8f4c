/* Chooses the inputs that are most worth running elsewhere. They follow from the reference, the
 * types and the intervals, and never from the code. */
#ifndef ULPSCOPE_TOOLS_INPUTS_CHOICE_H
#define ULPSCOPE_TOOLS_INPUTS_CHOICE_H

#include "base/number/places.h"
#include "definition/spec.h"

/* Gives up to `count`, each once: the special ones, the listed ones, hard ones, and then evenly
 * spread ones. If there are no more than that, it gives all in their order. Call places_clear
 * whatever the outcome. */
bool choose_inputs(Places *places, const Spec *spec, size_t count, Error *error);

#endif
