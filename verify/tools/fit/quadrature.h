/* Turns an integral of the error into a sum over samples, by Gauss and Legendre's rule. */
#ifndef ULPSCOPE_TOOLS_FIT_QUADRATURE_H
#define ULPSCOPE_TOOLS_FIT_QUADRATURE_H

#include "tools/fit/sampler.h"

typedef struct {
    size_t first; /* of its samples in the exchange */
    size_t count;
    double *weights; /* which add up to 1. The caller frees them */
} Quadrature;

/* Adds samples to each panel between two of these rising edges. */
Quadrature add_quadrature(Sampler *sampler, arb_srcptr edges, slong count);

#endif
