/* Runs a line and adds up its errors. The sums depend on nothing but the line and its results. Each
 * thread needs its own. */
#ifndef ULPSCOPE_MEASURE_AVERAGE_ACCUMULATOR_H
#define ULPSCOPE_MEASURE_AVERAGE_ACCUMULATOR_H

#include "evaluation/model/line_model.h"
#include "evaluation/model/model.h"
#include "evaluation/runner/runner.h"
#include "measure/average/moments.h"
#include "measure/judge.h"

/* In the units of work.h, for an input whose result is graded. */
enum { WORK_OF_GRADE = 6 };

/* The squares of float64's errors need more range than a double has. */
typedef struct {
    Scaled of[SUM_COUNT];
    double largest; /* above every error, by more than the models' bounds */
} Sums;

typedef struct {
    Runner *runner;
    Judge *judge;
    LineModeller modeller;
    Model *blocks; /* NULL until accumulator_add_outliers needs it */
    bool counts_correct;
    double *results;
    double step_work; /* see work.h */
    double work;      /* so far */
} Accumulator;

void accumulator_init(Accumulator *accumulator, Judge *judge, Runner *runner, bool counts_correct);
void accumulator_clear(Accumulator *accumulator);

/* No error is under this cap. */
#define NO_CAP (-1.0)

/* For lines within even stretches, of up to RUN_SIZE inputs in all. Adds those whose errors are
 * above the cap in size. False on a fault. */
bool accumulator_add(Accumulator *accumulator, const Line *lines, size_t count, double cap,
                     Sums *sums);

/* This gives the same sums of errors for one line with a step of 1, of a type of up to 32 bits. It
 * asks the judge for each error that may be above the cap, and so is quick where those are few and
 * a line gets no model, as on a wave with a huge argument. */
bool accumulator_add_outliers(Accumulator *accumulator, const Line *line, double cap, Sums *sums);

#endif
