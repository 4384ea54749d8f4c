/* A reference with a rational period repeats exactly on large floats, and hits 0, 1/2 or a pole
 * again and again. One period from MPFR then serves a whole block. */
#ifndef ULPSCOPE_EVALUATION_MODEL_CYCLE_H
#define ULPSCOPE_EVALUATION_MODEL_CYCLE_H

#include "evaluation/model/period.h"

/* `Cycle cycle = {0}` is empty. */
typedef struct {
    size_t length; /* in inputs */
    /* As in References: `length` values from the block's first input, and GRADE_SIZE more. */
    double *head;
    double *tail;
    double *bound;
} Cycle;

void cycle_clear(Cycle *cycle);
void cycle_prepare(Cycle *cycle, Evaluator *evaluator, Block block, size_t length);

#endif
