/* Scores coefficients far faster than a sweep: first on the inputs that were worst for earlier
 * ones, then on the stretches where sweeps found the error large. For a type of up to 16 bits it
 * lists all inputs instead. A score is only a guide; a sweep has the last word. */
#ifndef ULPSCOPE_TOOLS_TUNE_TRIAL_H
#define ULPSCOPE_TOOLS_TUNE_TRIAL_H

#include "evaluation/formula/program.h"
#include "tools/tune/task.h"

/* What one input asks of a result. */
typedef struct {
    double reference;
    double weight;
    Bounds allowed; /* by the requirements */
} Demand;

typedef struct {
    Ordinal first;
    uint32_t count;
    uint32_t model;
    double weight; /* the user's, which hardly changes on it */
} ModelledStretch;

typedef struct {
    Taylor taylor;
    Ordinal middle;
} KeptModel;

typedef struct {
    const TuneTask *task;
    FormulaTemplate *template;
    const Kernels *kernels;
    Program program;
    bool has_derived_constants; /* Some constant of the program is worked out from the unknowns. */
    void *slots;
    Bounds range;
    double limits[METRIC_COUNT];
    double penalty; /* the least score of a result that is not allowed */
    Word *inputs;   /* the worst so far, in a ring */
    Demand *demands;
    size_t ring_size;
    size_t inputs_added;
    size_t promotions;
    size_t kept_inputs;         /* the first ones, which are never replaced */
    ModelledStretch *stretches; /* those that rejected something last come first */
    size_t stretch_count;
    KeptModel *models;
    size_t model_count;
    bool *has_cell;
    References *references;
    Grades *grades;
    double work; /* about nanoseconds, but counted */
} Trial;

/* Whether a trial can score a formula of these types. */
static inline bool has_trial(const Numerics *numerics) {
    return !takes_lines(numerics) &&
           (numerics->input.bits <= 16 ||
            (type_is_float32(&numerics->input) && type_is_float32(&numerics->result)));
}

/* From the sweep of the formula as it is. */
void trial_init(Trial *trial, const TuneTask *task, FormulaTemplate *template, const Result *first);
void trial_clear(Trial *trial);

/* Takes in the witnesses of a sweep, and its stretches of large error. */
void trial_learn(Trial *trial, const Result *result);

/* The largest score of any input tried, or infinity as soon as one reaches `to_beat`. */
double trial_score(Trial *trial, const double *values, double to_beat);

#endif
