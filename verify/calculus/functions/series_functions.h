/* Taylor series of the functions for which Arb has none. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_SERIES_FUNCTIONS_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_SERIES_FUNCTIONS_H

#include "calculus/functions/arb.h"

/* The first `terms` Taylor coefficients of f(argument), for every choice from the balls. The
 * argument has `length` coefficients and is not the result. Some ball is not finite where f is
 * not smooth. */
typedef void SeriesFunction(arb_ptr result, arb_srcptr argument, slong length, slong terms,
                            slong precision);

SeriesFunction tanh_series, asinh_series, acosh_series, atanh_series;
SeriesFunction exp2_series, exp10_series, expm1_series, log2_series, log10_series, cbrt_series;

/* The first `terms` coefficients of a product, for operands of any lengths. */
void series_multiply(arb_ptr result, arb_srcptr a, slong a_length, arb_srcptr b, slong b_length,
                     slong terms, slong precision);

#endif
