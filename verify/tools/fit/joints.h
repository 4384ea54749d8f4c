/* Makes neighbouring pieces meet, at the least cost in error.
 *
 * A piece's best error is a convex function of the errors that it is given at its two ends, and
 * each solution gives a plane below that function. Those planes choose the next errors to try, and
 * bound the best continuous fit from below. */
#ifndef ULPSCOPE_TOOLS_FIT_JOINTS_H
#define ULPSCOPE_TOOLS_FIT_JOINTS_H

#include "tools/fit/remez.h"

/* For pieces that have been solved apart, and that it solves again. No continuous fit has a smaller
 * error than `least`. */
bool join_pieces(Problem *pieces, Solution *solutions, double *least, Error *error);

#endif
