/* What a command asks of the search for a fit, besides its problem. */
#ifndef ULPSCOPE_TOOLS_CHOOSE_SETTINGS_H
#define ULPSCOPE_TOOLS_CHOOSE_SETTINGS_H

#include "tools/fit/fit.h"

/* Tuning is slow, and seldom lowers an error by more than this factor. */
#define REACH_OF_TUNING 2

typedef enum {
    FIT_AS_GIVEN, /* by the terms and the pieces */
    FIT_USUAL,    /* a polynomial, or if none will do any shape */
    FIT_POLYNOMIAL,
    FIT_RATIONAL,
    FIT_PIECES,
    FIT_REDUCED,
    FIT_ANY
} FitShape;

typedef struct {
    bool uses_fma;
    bool tunes;
    Thoroughness thoroughness; /* if it does */
    double target;             /* 0 if there is none */
    FitShape shape;
    bool is_own_list;   /* the target may not choose between all, odd and even powers */
    bool has_own_terms; /* by --terms or --degree */
    bool has_own_centre;
    bool skips_rationals; /* among the shapes that a target tries */
    bool skips_reductions;
    bool finds_pieces; /* the fewest, a power of two */
    SweepOptions options;
} FitSettings;

typedef enum {
    SHORT_UNSOUND, /* No flag can help. */
    SHORT_UNSOLVED,
    SHORT_OF_TERMS,
    SHORT_BY_ROUNDING
} Shortfall;

#endif
