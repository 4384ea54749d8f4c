/* From a problem to a measured approximation file. */
#ifndef ULPSCOPE_FIT_FIT_H
#define ULPSCOPE_FIT_FIT_H

#include "fit/tune.h"

typedef struct {
    bool uses_fma;
    bool tunes;
    double target;       /* 0 if there is none; else the fewest terms that reach it are taken */
    bool has_own_powers; /* the target may not choose between all, odd and even powers */
    SweepOptions options;
} FitSettings;

/* It must not be moved: its parts point at each other. */
typedef struct {
    Problem problem;
    int dropped_parity; /* +1 or -1 if terms were left out because the reference is even or odd */
    size_t count;       /* of the pieces, and so of each of the next three */
    Problem *pieces;
    Solution *solutions;
    Draft *drafts;
    size_t worst;        /* the piece with the highest level */
    double least_joined; /* no continuous fit of the pieces has a smaller error */
    Tuning tuning;
    Spec spec;
    Result result;
} Fit;

/* The error in exact arithmetic. */
static inline double fit_level(const Fit *fit) {
    return fit->solutions[fit->worst].level;
}

/* False, with the cause, if there is no fit that meets the target and the requirements. Call
 * fit_clear whatever the outcome. */
bool fit_run(Fit *fit, const Problem *problem, const FitSettings *settings, Error *error);
void fit_clear(Fit *fit);

#endif
