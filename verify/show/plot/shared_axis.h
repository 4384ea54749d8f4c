/* The axis on which the error curves of one function are compared: one range, and one unit. */
#ifndef ULPSCOPE_SHOW_PLOT_SHARED_AXIS_H
#define ULPSCOPE_SHOW_PLOT_SHARED_AXIS_H

#include "result/choices.h"
#include "show/plot/steps.h"

typedef struct {
    Axis host;     /* of the approximation that gives the range */
    Argument unit; /* makes the function's argument from a value on the axis */
    Bounds range;  /* of those values */
    Bounds places; /* the same, or those of the host if it is by binade */
} SharedAxis;

/* It is for the choices that no other beats. */
SharedAxis shared_axis(const Choices *choices);
void write_shared_axis(Plot *plot, const SharedAxis *axis);

/* Returns the envelope of a result, moved to the axis and cut to it. The caller frees the steps. */
Steps steps_on(const SharedAxis *axis, const Result *result, Metric metric, bool *is_sample);

#endif
