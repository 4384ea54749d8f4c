/* The sweep of what takes lines: float64, and two arguments. The inputs are numbered from 0, row by
 * row, and a schedule divides those numbers as it does ordinals. One for each thread. */
#ifndef ULPSCOPE_SWEEP_LINE_SWEEP_H
#define ULPSCOPE_SWEEP_LINE_SWEEP_H

#include "candidate/runner.h"
#include "sweep/line_grader.h"

typedef struct {
    Runner *runner;
    Judge *judge;
    Tally *tally;
    LineGrader grader;
    Line *lines; /* of the last inputs that were added */
    size_t line_count;
    double *results;
} LineSweep;

void line_sweep_init(LineSweep *sweep, Judge *judge, Tally *tally, Runner *runner,
                     bool uses_models);
void line_sweep_clear(LineSweep *sweep);

Ordinal line_sweep_number(const Spec *spec, Place place);

/* Up to LONGEST_LIST inputs, by their numbers. False on a fault. */
bool line_sweep_add(LineSweep *sweep, Stretch numbers);

#endif
