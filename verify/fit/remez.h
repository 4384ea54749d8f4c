/* Remez's algorithm, for a polynomial or a rational function. */
#ifndef ULPSCOPE_FIT_REMEZ_H
#define ULPSCOPE_FIT_REMEZ_H

#include "fit/solution.h"

/* The error names the cause if there is no solution, or no convergence. Call solution_clear
 * whatever the outcome. */
bool remez(Solution *solution, const Problem *problem, Error *error);

#endif
