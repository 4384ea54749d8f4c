/* Scores coefficients far faster than a sweep: first on the inputs that were worst for earlier
 * ones, then on the stretches where sweeps found the error large. For a type of up to 16 bits it
 * lists all inputs instead. A score is only a guide; a sweep has the last word. Not for float64. */
#ifndef ULPSCOPE_TOOLS_FIT_TRIAL_H
#define ULPSCOPE_TOOLS_FIT_TRIAL_H

#include "evaluation/formula/program.h"
#include "tools/fit/errors.h"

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
    const Problem *problem;
    const Kernels *kernels;
    Program program;
    Instruction *constants[MAX_FIT_TERMS]; /* where the program has each free coefficient */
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

/* From the sweep of the draft as it is. */
void trial_init(Trial *trial, const Draft *draft, const Kernels *kernels, const Result *first);
void trial_clear(Trial *trial);

/* Takes in the witnesses of a sweep, and its stretches of large error. */
void trial_learn(Trial *trial, const Result *result);

/* The largest score of any input tried, or infinity as soon as one reaches `to_beat`. */
double trial_score(Trial *trial, const double *coefficients, double to_beat);

#endif
