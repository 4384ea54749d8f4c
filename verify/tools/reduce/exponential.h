/* Exponentials: 2^n times a polynomial in what is left of the argument. */
#ifndef ULPSCOPE_TOOLS_REDUCE_EXPONENTIAL_H
#define ULPSCOPE_TOOLS_REDUCE_EXPONENTIAL_H

#include "tools/reduce/argument.h"

/* Returns the function of the operand. */
Numeral write_exponential(Scheme *scheme, const Composition *f, Operand x);

/* 2^(slope operand), for an operand that is bounded. */
typedef struct {
    Operand operand;
    Real slope;
    double size; /* of the results that its relative error goes into */
} Power;

/* These return the power, and factor times the power less 1. */
Numeral add_power(Scheme *scheme, const Power *power);
Numeral add_power_less_one(Scheme *scheme, const Power *power, double factor);

#endif
