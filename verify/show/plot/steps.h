/* The envelope as it is drawn. A cell that is too narrow to see, such as one of a single input, is
 * joined with its neighbours: alone it would draw a dip. */
#ifndef ULPSCOPE_SHOW_PLOT_STEPS_H
#define ULPSCOPE_SHOW_PLOT_STEPS_H

#include "show/plot/axis.h"

typedef struct {
    Bounds places;
    Envelope envelope;
} Step;

typedef struct {
    Step *all;
    size_t count;
} Steps;

/* Leaves a whole column of a plot as it is. */
enum { FINEST_STEPS = 600 };

/* For one argument: a step for each cell, or for each binade. The caller frees them. */
Steps all_steps_of(Axis axis);

/* The same, but none is narrower than the axis over `most`. */
Steps steps_of(Axis axis, int most);

/* Joins those that are narrower than this, in place. */
void widen_steps(Steps *steps, double width);

#endif
