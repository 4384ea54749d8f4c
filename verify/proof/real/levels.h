/* Finds every place at which a function without jumps meets a level: 0, or any whole number. */
#ifndef ULPSCOPE_PROOF_REAL_LEVELS_H
#define ULPSCOPE_PROOF_REAL_LEVELS_H

#include "calculus/enclose/evaluator.h"
#include "calculus/enclose/series.h"
#include "proof/real/domain.h"

typedef struct {
    RealPlace place; /* so narrow that it holds no other */
    slong level;
    bool is_defined; /* else the function has a pole or no value there, and no level */
} Meeting;

typedef struct {
    const Expr *function;
    bool takes_any_whole;
    Evaluator evaluator;
    Series series;
    long *steps_left;
    Meeting *meetings; /* by rising x */
    size_t count;
} Levels;

enum { PLACE_PRECISION = 512 };

/* Each box and each meeting takes one of the steps. */
void levels_init(Levels *levels, const Expr *function, bool takes_any_whole, long *steps_left);
void levels_clear(Levels *levels);

/* Finds all that lie strictly between two places. Each has its exact form if it is a simple one.
 * False if that cannot be done, or not within the steps. */
bool levels_find(Levels *levels, const RealPlace *low, const RealPlace *high);

/* Twice the level that the function is on at a place, or the odd number between two such. With 0
 * as the only level that is the sign. False if it cannot be told. */
bool levels_locate(Levels *levels, const RealPlace *place, slong *halves);

#endif
