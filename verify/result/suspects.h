/* Tries the inputs at which the analysis of a formula expects its worst, and which a search or a
 * sample may have missed. So no verdict passes that the formula's own figures speak against. */
#ifndef ULPSCOPE_RESULT_SUSPECTS_H
#define ULPSCOPE_RESULT_SUSPECTS_H

#include "proof/real/exact.h"
#include "proof/rounding/upper.h"
#include "result/measurement.h"

/* These add what they find to the measurement of a formula of one argument, with its probes. They
 * count nothing, for an input may have been tried before. */

/* Tries the inputs beside the exact maxima, the extrema and the jumps. */
void try_exact_suspects(Measurement *measurement, const ExactResult *exact);

void try_worst_boxes(Measurement *measurement, const Uppers *uppers);

#endif
