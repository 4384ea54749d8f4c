/* The error plot in characters, for a terminal of 80 columns. It needs no gnuplot. */
#ifndef ULPSCOPE_SHOW_PLOT_SKETCH_H
#define ULPSCOPE_SHOW_PLOT_SKETCH_H

#include "result/result.h"

/* The result has no fault. */
void sketch_result(Text *text, const Result *result);

/* Draws the signed METRIC_ABS of some stretches of x, on the axis of a result. */
void sketch_bands(Text *text, const Result *result, const Envelope *bands, size_t count);

#endif
