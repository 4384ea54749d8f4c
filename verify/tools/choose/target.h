/* Finds the fit that a command asks for: that of its terms, or the cheapest that meets its target.
 */
#ifndef ULPSCOPE_TOOLS_CHOOSE_TARGET_H
#define ULPSCOPE_TOOLS_CHOOSE_TARGET_H

#include "tools/choose/settings.h"

/* One that meets the target and the requirements. */
typedef struct {
    Problem problem;
    Numeral flags; /* of a written formula; else empty */
    int operations;
    int cost;
    size_t size; /* of its coefficients */
    double error;
} Attempt;

enum { MOST_ATTEMPTS = 10 };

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
