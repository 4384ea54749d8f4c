/* x/(1 + exp(-x)) and its like come nearer to a line than any double can say, and a directed
 * rounding must still know on which side. An enclosure cannot tell, for x is in it twice. So the
 * reference is written as a x + b, with enclosures of a and b, whose open ends can. */
#ifndef ULPSCOPE_EVALUATION_MODEL_ASYMPTOTE_H
#define ULPSCOPE_EVALUATION_MODEL_ASYMPTOTE_H

#include "calculus/enclose/evaluator.h"

/* +1 if the reference is above slope x + offset, -1 if it is below, and 0 if that is not known; on
 * the inputs, all of one sign, that the evaluator has last enclosed. */
int side_of_asymptote(const Evaluator *evaluator, double slope, double offset);

/* Whether it is within NEGLIGIBLE_TAIL of a constant or of a short multiple of x, on those inputs.
 * One of the two is then 0. This needs no series, which x tanh(exp(x)) does not have. */
bool find_asymptote(const Evaluator *evaluator, double *slope, double *offset);

#endif
