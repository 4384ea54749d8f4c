/* Draws where each side of a Diff is nearer to the reference, and how far apart they are. The Diff
 * has figures. */
#ifndef ULPSCOPE_TOOLS_DIFF_DIFF_PLOT_H
#define ULPSCOPE_TOOLS_DIFF_DIFF_PLOT_H

#include "show/plot/plot.h"
#include "tools/diff/diff.h"

void plot_diff(Plot *plot, const Diff *diff);

/* The first of those in characters, for a terminal. */
void sketch_diff(Text *text, const Diff *diff);

#endif
