/* Logarithms: a multiple of the exponent, and a polynomial in the significand. */
#ifndef ULPSCOPE_TOOLS_REDUCE_LOGARITHM_H
#define ULPSCOPE_TOOLS_REDUCE_LOGARITHM_H

#include "tools/reduce/argument.h"

/* Returns the function of the operand. */
Numeral write_logarithm(Scheme *scheme, const Composition *f, Operand x);

#endif
