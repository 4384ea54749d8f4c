/* What is to be tuned: some named constants of a formula, for one kind of error. */
#ifndef ULPSCOPE_TOOLS_TUNE_TASK_H
#define ULPSCOPE_TOOLS_TUNE_TASK_H

#include "measure/sweep/sweep.h"
#include "result/result.h"
#include "tools/tune/lattice.h"

typedef enum { TUNE_NOT, TUNE_BRIEFLY, TUNE_FULLY } Thoroughness;

typedef struct {
    const SweepOptions *options;
    Metric metric;
    Thoroughness thoroughness;
    const char *names[MAX_UNKNOWNS];
    size_t count;
    double share;       /* of the usual work */
    double good_enough; /* an error at which to stop */
    bool keeps_end[2];  /* The result there may move by at most one ULP. */
    void *context;      /* for the functions */
    /* Measures the formula with these values. The spec and the result are cleared by the caller,
     * whatever the outcome. */
    bool (*measure)(void *context, const double *values, Spec *spec, Result *result, Error *error);
    /* The others may be NULL. This is the error of a result, if not its plain maximum. */
    double (*error_of)(void *context, const Result *result);
    double (*weight)(void *context, double x);
    /* Fills in all but the count and the start, in place of linearise_formula. */
    void (*linearise)(void *context, Linearisation *linear);
    bool (*allows)(void *context, const double *values);
} TuneTask;

static inline double task_weight(const TuneTask *task, double x) {
    return task->weight != NULL ? task->weight(task->context, x) : 1;
}

static inline double task_error(const TuneTask *task, const Result *result) {
    return task->error_of != NULL ? task->error_of(task->context, result)
           : result->mismatches > 0 || result_has_fault(result)
               ? INFINITY
               : fmax(result_maximum(result, task->metric), 0);
}

/* Returns what an absolute error at this reference is divided by; infinity if it has no error of
 * that kind. */
static inline double unit_of_error(const NumberType *type, Metric metric, double reference) {
    const double size = fabs(reference);
    return metric == METRIC_ABS         ? 1
           : metric == METRIC_ULP       ? type_ulp(type, size)
           : size >= type->least_normal ? size
                                        : INFINITY;
}

#endif
