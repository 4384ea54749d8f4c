/* Finds how far the inputs reach that crash like one that is known. */
#ifndef ULPSCOPE_RESULT_CRASH_BOX_H
#define ULPSCOPE_RESULT_CRASH_BOX_H

#include "evaluation/runner/runner.h"

/* Goes outward in ever longer steps, and then bisects. So it takes what lies between two inputs
 * that crash to crash too. The fault is of one input. */
Crash find_crash_box(const Candidate *candidate, const Fault *fault);

#endif
