/* The steps that bring an argument into a short interval. */
#ifndef ULPSCOPE_TOOLS_REDUCE_ARGUMENT_H
#define ULPSCOPE_TOOLS_REDUCE_ARGUMENT_H

#include "tools/reduce/scheme.h"

Operand negative_operand(Operand operand);

/* Adds a step for the absolute value, which is taken to reach down to 0. */
Operand add_abs(Scheme *scheme, const char *name, Operand operand);

/* Returns the text that keeps a value within limits. A limit may be NULL. */
Numeral clamp_of(Numeral value, const Numeral *low, const Numeral *high);

/* Returns the operand within these limits, and clamps it only on a side where it can pass them. */
Operand add_clamp(Scheme *scheme, const char *name, Operand operand, Bounds limits);

/* A polynomial in a very large or a very small variable has coefficients that the arithmetic lacks.
 * So this may scale the operand by a power of two, and the slope of a function of it to match. */
Operand add_zoom(Scheme *scheme, Operand operand, Real *slope);

/* Returns operand + shift. If the sum must have a small relative error, the shift may have two
 * parts. */
Operand add_shift(Scheme *scheme, const char *name, Operand operand, Real shift);

/* The operand is to be written as (n - phase) step + r unit, with a whole n. */
typedef struct {
    Operand operand;
    Real step;
    Real phase;     /* It is from -1/2 to 1/2. */
    int most_parts; /* of the step */
} Split;

typedef struct {
    Real unit;
    double reach; /* This bounds the size of r. */
} Remainder;

/* Adds the steps n and r. */
Remainder add_split(Scheme *scheme, const Split *split);

/* Whether the magic number can round an operand of this size to a multiple of the step. */
bool can_count_steps(const Scheme *scheme, double size, Real step);

/* Returns the whole number rounded to a multiple of a small power of two. */
Numeral nearest_multiple(const Scheme *scheme, const char *whole, double multiple);

/* Returns how many bits a constant may have, if its product with a whole number of this size is to
 * be exact. With fused operations the product needs no such care. */
int bits_for_exact_product(const Scheme *scheme, double most);

#endif
