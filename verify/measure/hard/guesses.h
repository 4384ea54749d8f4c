/* Guesses inputs from constants: those of the approximation's file, and the words in the data of
 * its code. A threshold or a special case is most often among them. */
#ifndef ULPSCOPE_MEASURE_HARD_GUESSES_H
#define ULPSCOPE_MEASURE_HARD_GUESSES_H

#include "base/number/places.h"
#include "evaluation/runner/runner.h"
#include "measure/plan.h"

/* Adds about `most` places at most, of which some may repeat, and fills in what the insight says of
 * constants. The likelier come first. */
void guess_inputs(const Plan *plan, const Candidate *candidate, size_t most, Places *guesses,
                  Insight *insight);

#endif
