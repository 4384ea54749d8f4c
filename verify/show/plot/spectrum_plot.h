/* The harmonics of a result against their order. */
#ifndef ULPSCOPE_SHOW_PLOT_SPECTRUM_PLOT_H
#define ULPSCOPE_SHOW_PLOT_SPECTRUM_PLOT_H

#include "result/result.h"
#include "show/plot/plot.h"

/* Continues a plot that has its title, for a result with a spectrum. */
void plot_spectrum(Plot *plot, const Result *result);

#endif
