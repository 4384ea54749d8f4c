/* Solves for the coefficients of one choice of terms, rounds them, and measures the
 * approximation file that they make. */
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
    bool is_tuned;
    Tuning tuning;
    Spec spec;
    Result result;
    double error; /* see fit_error */
} Fit;

/* Solves in exact arithmetic. NULL, with the cause, if there is no solution. One whose level is
 * above the problem's target may be unfinished. */
Fit *fit_solve(const Problem *problem, bool uses_fma, Error *error);
void fit_free(Fit *fit);

/* The error in exact arithmetic. */
double fit_level(const Fit *fit);

/* False, with the cause, if it is not worth printing. It may still fail a requirement. */
bool fit_measure(Fit *fit, const SweepOptions *options, Thoroughness thoroughness, Error *error);

/* After that: the error to hold against a target. It is at most the target exactly if verify would
 * pass the target as a limit; and it passes as one itself, once it is raised by LIMIT_MARGIN. */
static inline double fit_error(const Fit *fit) {
    return fit->error;
}

int fit_operations(const Fit *fit);

/* Far sooner, a lower bound on that error without tuning. */
double fit_least_error(const Fit *fit, const SweepOptions *options);

#endif
