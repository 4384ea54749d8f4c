/* The axis of inputs in the plots of a result. */
#ifndef ULPSCOPE_SHOW_PLOT_AXIS_H
#define ULPSCOPE_SHOW_PLOT_AXIS_H

#include "result/result.h"
#include "show/plot/plot.h"

typedef struct {
    const Result *result;
    Variable variable;
    bool by_binade; /* the place of an input is then its signed count of binades from 0 */
    /* Unless this is empty, the binades nearer to 0 than it, and those beyond it, are compressed.
     */
    Bounds focus;
} Axis;

/* Returns the least error that a logarithmic plot of the metrics from `first` to `last` shows.
 * Smaller ones would flatten the rest. */
double least_shown(const Result *result, Metric first, Metric last);

/* By binade if a linear axis would hide most that matter. */
Axis usual_axis(const Result *result, Variable variable);

/* A float64 has 2,000 binades, and its errors may show in 30. This gives the room to those in which
 * one of the metrics from `first` to `last` shows. */
Axis focused_axis(Axis axis, Metric first, Metric last);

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
