/* The axis of inputs in the plots of a result. */
#ifndef ULPSCOPE_SHOW_PLOT_AXIS_H
#define ULPSCOPE_SHOW_PLOT_AXIS_H

#include "result/result.h"
#include "show/plot/plot.h"

typedef struct {
    const Result *result;
    Variable variable;
    bool by_binade; /* the place of an input is then its signed count of binades from 0 */
} Axis;

/* By binade if a linear axis would hide most that matter. */
Axis usual_axis(const Result *result, Variable variable);

static inline Extent axis_interval(Axis axis) {
    return axis.variable == VARIABLE_Y ? axis.result->interval_y : axis.result->interval;
}

static inline const NumberType *axis_type(Axis axis) {
    return &axis.result->spec->numerics.arguments[axis.variable];
}

/* A NaN or an infinity has a place only by binade. */
double axis_place(Axis axis, double input);

/* Neighbouring extents meet. */
Bounds places_of(Axis axis, Extent inputs);

void write_axis(Plot *plot, Axis axis);

#endif
