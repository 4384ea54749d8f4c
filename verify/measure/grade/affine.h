/* A function on the inputs of a chunk, as middle + swing t within a bound, where t = k/radius runs
 * from -1 to 1. A bound that is not finite says nothing, not even that there is a number. */
#ifndef ULPSCOPE_MEASURE_GRADE_AFFINE_H
#define ULPSCOPE_MEASURE_GRADE_AFFINE_H

#include "base/util/floats.h"
#include "evaluation/kernel/rounding.h"

typedef struct {
    double middle;
    double swing;
    double bound;
} Affine;

#define UNKNOWN_AFFINE ((Affine){0, 0, INFINITY})

Affine affine_between(double low, double high);
Bounds affine_range(Affine a);

Affine affine_negate(Affine a);
Affine affine_abs(Affine a);
Affine affine_add(Affine a, Affine b);
Affine affine_multiply(Affine a, Affine b);
Affine affine_invert(Affine a);
Affine affine_max(Affine a, Affine b);

#endif
