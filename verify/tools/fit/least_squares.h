/* The fit with the least RMS error, by Gauss and Newton's method under the pins. One step settles a
 * polynomial. A rational function goes downhill from the unknowns that the exchange has. */
#ifndef ULPSCOPE_TOOLS_FIT_LEAST_SQUARES_H
#define ULPSCOPE_TOOLS_FIT_LEAST_SQUARES_H

#include "tools/fit/sampler.h"

/* Call it once the pins are added. It sets the exchange's unknowns, and its level to the RMS. */
bool solve_least_squares(Sampler *sampler, Error *error);

#endif
