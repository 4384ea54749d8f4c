/* a - c floor(u), for lines a and u whose slopes cancel, as in x - 2 pi floor(x/(2 pi)). On large
 * floats nothing is left of that in doubles, so it comes from tables of fractional parts. */
#ifndef ULPSCOPE_EVALUATION_MODEL_SAWTOOTH_H
#define ULPSCOPE_EVALUATION_MODEL_SAWTOOTH_H

#include "evaluation/model/waves.h"

/* It is offset + scale (w - floor(w)). The tables are as a Wave's. */
typedef struct {
    Expr phase; /* w */
    double scale;
    double offset;
    Block block;
    double coarse[TURN_TABLE_SIZE];
    double middle[TURN_TABLE_SIZE];
    double fine[GRADE_SIZE];
} Sawtooth;

/* NULL unless the node is one, with floor, ceil or rint. */
Sawtooth *sawtooth_new(const Expr *expr, NodeId id);
void sawtooth_free(Sawtooth *sawtooth);

/* Builds the tables. False if the phase is too large. */
bool sawtooth_prepare(Sawtooth *sawtooth, Block block);

/* The first input is a multiple of GRADE_SIZE. */
void sawtooth_expand(const Sawtooth *sawtooth, const Kernels *kernels, Ordinal first,
                     Balls *result);

#endif
