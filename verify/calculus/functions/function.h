/* What is known of a function that a reference may call. This needs no Arb. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_FUNCTION_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_FUNCTION_H

#include "calculus/functions/mpfr.h"

#include <stdbool.h>

/* How to get from values at points to values on an interval. */
typedef enum {
    SHAPE_RISING,
    SHAPE_FALLING,
    SHAPE_VALLEY,  /* even, and rising with |x| */
    SHAPE_WAVE,    /* within [-1, 1], with a slope below 4 */
    SHAPE_TANGENT, /* rising between poles that lie pi apart */
    SHAPE_GAMMA,   /* rising from 2 on, with poles at 0 and the negative whole numbers */
    SHAPE_BESSEL,  /* a wave that fades */
    SHAPE_STAIRS,  /* a whole number, which steps up at multiples of 1/2 */
    SHAPE_TEST     /* 0 or 1, even for a NaN */
} Shape;

typedef struct {
    const char *name;
    int (*mpfr)(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction);
    Shape shape;
    double lowest; /* NaN outside [lowest, highest] */
    double highest;
} Function;

static inline bool function_has_steps(const Function *function) {
    return function->shape == SHAPE_STAIRS || function->shape == SHAPE_TEST;
}

#endif
