/* The plots of one result. Each curve is the envelope of every input that was tried, so that a
 * single bad one shows. */
#ifndef ULPSCOPE_SHOW_PLOT_RESULT_PLOTS_H
#define ULPSCOPE_SHOW_PLOT_RESULT_PLOTS_H

#include "result/result.h"
#include "show/plot/plot.h"

enum { PLOT_ERROR, PLOT_ULP, PLOT_HISTOGRAM, PLOT_BINADES, PLOT_SPECTRUM, RESULT_PLOTS };

/* The error and the ULP error against x, the histogram, the error in each binade, and any spectrum.
 * For two arguments, heat maps of the three errors and the histogram. One without a stem is absent.
 */
void plot_result(Plot *plots, const Result *result);

#endif
