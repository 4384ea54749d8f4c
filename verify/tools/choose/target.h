/* Finds the fit that a command asks for: that of its terms, or the cheapest that meets its target.
 */
#ifndef ULPSCOPE_TOOLS_CHOOSE_TARGET_H
#define ULPSCOPE_TOOLS_CHOOSE_TARGET_H

#include "tools/fit/fit.h"

/* Tuning is slow, and seldom lowers an error by more than this factor. */
#define REACH_OF_TUNING 2

typedef enum {
    FIT_AS_GIVEN, /* by the terms and the pieces */
    FIT_USUAL,    /* a polynomial, or if none will do any shape */
    FIT_POLYNOMIAL,
    FIT_RATIONAL,
    FIT_PIECES,
    FIT_ANY
} FitShape;

typedef struct {
    bool uses_fma;
    bool tunes;
    Thoroughness thoroughness; /* if it does */
    double target;             /* 0 if there is none */
    FitShape shape;
    bool is_own_list; /* the target may not choose between all, odd and even powers */
    bool has_own_centre;
    bool skips_rationals; /* among the shapes that a target tries */
    bool finds_pieces;    /* the fewest, a power of two */
    SweepOptions options;
} FitSettings;

/* One that meets the target and the requirements. */
typedef struct {
    Problem problem;
    int operations;
    double error;
} Attempt;

typedef enum { SHORT_UNSOUND, SHORT_UNSOLVED, SHORT_OF_TERMS, SHORT_BY_ROUNDING } Shortfall;

enum { MOST_ATTEMPTS = 8 };

typedef struct {
    Fit *fit; /* NULL if there is none. It may fail a requirement */
    Attempt
        attempts[MOST_ATTEMPTS]; /* for a target, from the cheapest: so the first is the fit's */
    size_t attempt_count;
    int dropped_parity; /* +1 or -1 if terms were left out because the best fit is even or odd */
    /* Without a fit: */
    Shortfall shortfall;
    double closest; /* the least measured error; infinite if there was none */
} Contest;

/* False, with the cause, if there is no fit. Call fit_free whatever the outcome. */
bool find_fit(Contest *contest, const Problem *problem, const FitSettings *settings, Error *error);

#endif
