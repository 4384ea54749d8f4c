/* One fit, and the measurement of its approximation file. It is the solution for one choice of
 * terms, or else a formula that has been written around such solutions. */
#ifndef ULPSCOPE_TOOLS_FIT_FIT_H
#define ULPSCOPE_TOOLS_FIT_FIT_H

#include "tools/fit/tune.h"

/* A maximum is good to about 1e-11 of its size. */
#define LIMIT_MARGIN 1e-9

typedef struct {
    Problem problem;
    size_t count; /* of the pieces, and so of each of the next three */
    Problem *pieces;
    Solution *solutions;
    Draft *drafts;
    size_t worst;        /* the piece with the highest level */
    double least_joined; /* no continuous fit of the pieces has a smaller error */
    Form *own_form;      /* NULL, or the problem's form, which a layout has made */
    bool has_one_parity; /* by the choice of a layout */
    char *definition;    /* It is NULL if the exact error misses the target. */
    /* A written formula has no pieces, and these instead: */
    char *method;        /* It says how the formula works, in whole lines. */
    Numeral flags;       /* They ask for such a formula. */
    double likely_level; /* This estimates its error in exact arithmetic. */
    size_t table_size;   /* This counts the entries of its tables, if any. */
    bool is_tuned;
    Tuning tuning;
    Spec spec;
    Result result;
    double error; /* see fit_error */
} Fit;

/* Solves in exact arithmetic. NULL, with the cause, if there is no solution. One whose level is
 * above the problem's target may be unfinished. */
Fit *fit_solve(const Problem *problem, bool uses_fma, Error *error);
/* Takes a formula as formula_definition does. The names of its coefficients are a small letter and
 * a number. NULL if the arithmetic cannot hold its constants. */
Fit *fit_of_formula(const Problem *problem, const char *formula, const char *method,
                    double likely_level);
void fit_free(Fit *fit);

static inline bool fit_is_written(const Fit *fit) {
    return fit->count == 0;
}

/* Schemes for a written formula, each of which can be had with ever more terms. */
typedef struct {
    size_t scheme_count;
    /* This returns NULL after the last of the scheme. */
    Fit *(*next)(void *context, size_t scheme);
    void (*release)(void *context);
    void *context;
} FormulaSource;

/* The error in exact arithmetic. */
double fit_level(const Fit *fit);

/* False, with the cause, if it is not worth printing. It may still fail a requirement. */
bool fit_measure(Fit *fit, const SweepOptions *options, Thoroughness thoroughness, Error *error);

/* Tunes a written formula without measuring it afterwards. A brief tuning stops at the target.
 * Coefficients in tables stay as they are. */
void fit_tune_formula(Fit *fit, const SweepOptions *options, Thoroughness thoroughness);

/* After fit_measure: the error to hold against a target. It is at most the target exactly if verify
 * would pass the target as a limit; and it passes as one itself, once it is raised by LIMIT_MARGIN.
 */
static inline double fit_error(const Fit *fit) {
    return fit->error;
}

/* These take a measured fit, or a written formula. */
int fit_operations(const Fit *fit);
int fit_cost(const Fit *fit);

/* What a sample of the inputs shows, far sooner, without tuning. */
typedef struct {
    double least_error;
    bool may_pass; /* No requirement has failed. */
} Preview;

Preview fit_preview(const Fit *fit, const SweepOptions *options);

#endif
