/* Taylor series of the gamma and Bessel functions, of two inverses, and of erfc. See
 * SeriesFunction. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_SPECIAL_SERIES_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_SPECIAL_SERIES_H

#include "calculus/functions/series_functions.h"

SeriesFunction lgamma_series, erfinv_series, lambertw_series, erfc_series, erfcx_series;
SeriesFunction j0_series, j1_series, y0_series, y1_series, i0_series;

#endif
