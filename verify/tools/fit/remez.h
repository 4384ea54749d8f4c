/* Solves a problem in exact arithmetic: by Remez's algorithm, for a polynomial or a rational
 * function, unless it has another objective than the largest error. */
#ifndef ULPSCOPE_TOOLS_FIT_REMEZ_H
#define ULPSCOPE_TOOLS_FIT_REMEZ_H

#include "tools/fit/solution.h"

/* The error names the cause if there is no solution, or no convergence. Call solution_clear
 * whatever the outcome. */
bool remez(Solution *solution, const Problem *problem, Error *error);

#endif
