/* Takes the chunks of doubles and of pairs. It gets their references from the models of lines, or
 * node by node, and hands them to the grader. Each thread needs its own. */
#ifndef ULPSCOPE_MEASURE_GRADE_LINE_ENGINE_H
#define ULPSCOPE_MEASURE_GRADE_LINE_ENGINE_H

#include "evaluation/model/line_model.h"
#include "measure/grade/grader.h"

typedef struct {
    Grader *grader;
    LineModeller modeller;
    Pointwise pointwise;
    bool uses_pointwise; /* it is too coarse for doubles */
    References *references;
    bool was_flat;      /* the last line, so the next is likely to be */
    const Chunk *chunk; /* that is being modelled */
} LineEngine;

void line_engine_init(LineEngine *engine, Grader *grader);
void line_engine_clear(LineEngine *engine);

/* The line has a step of 1 in one argument. */
void line_engine_add(LineEngine *engine, const Chunk *chunk);

/* The same for a line that is far from the one before it, and most often one input. */
void line_engine_add_scattered(LineEngine *engine, const Chunk *chunk);

#endif
