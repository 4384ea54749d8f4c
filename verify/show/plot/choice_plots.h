/* Plots that compare approximations. One that is worth having has the same colour in both. */
#ifndef ULPSCOPE_SHOW_PLOT_CHOICE_PLOTS_H
#define ULPSCOPE_SHOW_PLOT_CHOICE_PLOTS_H

#include "result/choices.h"
#include "show/plot/plot.h"

/* Error against cost, with the least error for each cost. No plot is made unless two or more have
 * both, or one has been timed. */
void plot_cost(Plot *plot, const char *name, const Choices *choices);

/* The error curves of those worth having. No plot is made for two arguments, or if
 * none has an error to show on a log scale. */
void plot_curves(Plot *plot, const char *name, const Choices *choices);

#endif
