/* The odd functions that level off: tanh, and with it the sigmoid; erf; and atan. */
#ifndef ULPSCOPE_TOOLS_REDUCE_SATURATING_H
#define ULPSCOPE_TOOLS_REDUCE_SATURATING_H

#include "tools/reduce/argument.h"

/* Returns the function of the operand. */
Numeral write_saturating(Scheme *scheme, const Composition *f, Operand x);

#endif
