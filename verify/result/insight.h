/* Gathers the hard inputs that a search or a sample gets from the code itself, and from its
 * peers'. */
#ifndef ULPSCOPE_RESULT_INSIGHT_H
#define ULPSCOPE_RESULT_INSIGHT_H

#include "evaluation/runner/runner.h"
#include "measure/hard/hints.h"

/* Replaces the insight, and the boundaries and the guesses, which the caller clears. The hints have
 * the special cases and the listed inputs. */
void look_into_code(const Plan *plan, const Candidate *candidate, bool is_quick, Hints *hints,
                    Insight *insight);

#endif
