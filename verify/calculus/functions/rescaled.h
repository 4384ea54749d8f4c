/* C23's inverse functions in half turns, and its expm1 and log1p in other bases. MPFR has them only
 * from version 4.2 on, and these follow its conventions. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_RESCALED_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_RESCALED_H

#include "calculus/functions/series_functions.h"

typedef int MpfrFunction(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t direction);

MpfrFunction asinpi_value, acospi_value, atanpi_value;
MpfrFunction exp2m1_value, exp10m1_value, log2p1_value, log10p1_value;

SeriesFunction asinpi_series, acospi_series, atanpi_series;
SeriesFunction exp2m1_series, exp10m1_series, log2p1_series, log10p1_series;

#endif
