/* Sines and cosines: a polynomial in the distance to the nearest zero or peak. */
#ifndef ULPSCOPE_TOOLS_REDUCE_SINE_H
#define ULPSCOPE_TOOLS_REDUCE_SINE_H

#include "tools/reduce/argument.h"

/* Returns the function of the operand. */
Numeral write_sine(Scheme *scheme, const Composition *f, Operand x);

#endif
