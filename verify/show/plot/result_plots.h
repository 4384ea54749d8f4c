/* The plots of one result. Each curve is the envelope of every input that was tried, so that a
 * single bad one shows. */
#ifndef ULPSCOPE_SHOW_PLOT_RESULT_PLOTS_H
#define ULPSCOPE_SHOW_PLOT_RESULT_PLOTS_H

#include "result/result.h"
#include "show/plot/plot.h"

enum { RESULT_PLOTS = 4 };

/* The error and the ULP error against x, the histogram, and the error in each binade. For two
 * arguments, heat maps of the three errors and the histogram. */
void plot_result(Plot *plots, const Result *result);

#endif
