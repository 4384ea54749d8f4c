/* The polynomial or the quotient inside a written formula, as a problem of its own. */
#ifndef ULPSCOPE_TOOLS_FIT_CORE_H
#define ULPSCOPE_TOOLS_FIT_CORE_H

#include "tools/fit/fit.h"

/* The texts are expressions in x, which stands for the variable of the core. */
typedef struct {
    const char *reference;
    Bounds interval;
    const char *form;       /* It may be NULL. */
    const char *weight;     /* It may be NULL. */
    const NumberType *type; /* It has the ULP that counts. */
    Metric metric;
    bool pins_high_end;
} CoreTask;

/* It must not be moved. */
typedef struct {
    Spec spec;
    Form form;
    Weight weight;
    Problem problem; /* The caller adds the terms. */
} Core;

/* NULL if the texts make no problem. */
Core *core_new(const CoreTask *task);
void core_free(Core *core);

/* Adds so many terms to one side, whose powers rise from the first by this step. */
void add_terms_by_step(Problem *problem, int first, int step, int count, bool is_denominator);

#endif
