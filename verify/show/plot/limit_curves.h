/* Draws the limits that vary or hold on a part. */
#ifndef ULPSCOPE_SHOW_PLOT_LIMIT_CURVES_H
#define ULPSCOPE_SHOW_PLOT_LIMIT_CURVES_H

#include "show/plot/axis.h"

bool has_limit_curve(const Result *result, Metric metric);

/* Adds a block of data for each such limit, and returns the extent of their finite values above 0.
 */
Bounds write_limit_curves(Plot *plot, Axis axis, Metric metric);

/* Continues a plot command that has the function shown(). `block` is the first of those blocks.
 * A signed error has the limit on both sides. */
void draw_limit_curves(Plot *plot, const Result *result, Metric metric, int block, bool is_signed);

#endif
