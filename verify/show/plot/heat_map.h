/* The largest error in each cell of two arguments as a colour, with the worst point marked. */
#ifndef ULPSCOPE_SHOW_PLOT_HEAT_MAP_H
#define ULPSCOPE_SHOW_PLOT_HEAT_MAP_H

#include "show/plot/axis.h"

void plot_heat_map(Plot *plot, const Result *result, Metric metric);

#endif
