/* Recognises a reference that is a sine or a cosine of a line in x. */
#ifndef ULPSCOPE_DEFINITION_SINE_H
#define ULPSCOPE_DEFINITION_SINE_H

#include "calculus/expr/expr.h"
#include "calculus/functions/arb.h"

/* The reference is offset + amplitude sin(2 pi (frequency x + phase)). */
enum { SINE_OFFSET, SINE_AMPLITUDE, SINE_FREQUENCY, SINE_PHASE, SINE_PARAMETERS };

/* These bits leave a phase with over a hundred, even at the largest double. */
enum { SINE_PRECISION = 2048 };

/* Sets the parameters, of which the frequency is positive. False if the reference has another
 * form. */
bool sine_parameters(arb_ptr parameters, const Expr *source, NodeId reference);

#endif
