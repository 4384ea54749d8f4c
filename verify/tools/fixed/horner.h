/* Horner's rule on integers. Each step is a product, a sum and a shift, and has the largest scale
 * at which neither the product nor the sum overflows. */
#ifndef ULPSCOPE_TOOLS_FIXED_HORNER_H
#define ULPSCOPE_TOOLS_FIXED_HORNER_H

#include "tools/fixed/rows.h"

enum { MOST_FIXED_DEGREE = 23 };

/* It gives LSB of the result, from t. */
typedef struct {
    double coefficients[MOST_FIXED_DEGREE + 1];
    Bounds variable;
} RowPolynomial;

typedef struct {
    const RowPolynomial *rows;
    size_t row_count;
    const char *variable;
    int degree;
    int parity;      /* If it is not 0, the other powers are 0, but for the constant term. */
    int square_bits; /* The square of t then gets so many more than half of the bits of the
                        arithmetic. */
} Horner;

/* Adds the steps, and returns the value in units of 2^coarseness LSB. That is 0, unless the
 * arithmetic is as narrow as the result. */
Numeral add_integer_horner(Scheme *scheme, const Horner *horner, int *coarseness);

#endif
