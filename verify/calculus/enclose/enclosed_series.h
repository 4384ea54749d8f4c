/* Taylor coefficients of an expression with jumps, on inputs that an evaluator has just enclosed.
 * Arb knows no infinity, NaN or -0, so it is the enclosure that decides each jump. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_ENCLOSED_SERIES_H
#define ULPSCOPE_CALCULUS_ENCLOSE_ENCLOSED_SERIES_H

#include "calculus/enclose/evaluator.h"
#include "calculus/enclose/series.h"

/* Call it after series_begin, with x and y set. The evaluator may be NULL for an expression without
 * jumps.
 */
arb_srcptr series_finish(Series *series, const Evaluator *evaluator);

#endif
