/* Runs a formula on raw integers, and finds where it overflows. */
#ifndef ULPSCOPE_EVALUATION_FORMULA_INTEGER_PROGRAM_H
#define ULPSCOPE_EVALUATION_FORMULA_INTEGER_PROGRAM_H

#include "definition/spec.h"
#include "evaluation/kernel/kernels.h"
#include "evaluation/runner/fault.h"

/* `IntegerProgram program = {0}` may be cleared. */
typedef struct {
    const Numerics *numerics;
    Expr formula;
    IntegerStep *steps; /* The last gives the result. */
    size_t count;
} IntegerProgram;

void integer_program_init(IntegerProgram *program, const Numerics *numerics, const Expr *expr,
                          NodeId root);
void integer_program_clear(IntegerProgram *program);
/* Returns room to run in, with the constants in place. The caller frees it. */
IntegerTile *integer_program_new_tiles(const IntegerProgram *program);
/* Fills the tile of a constant. */
void integer_tile_set(IntegerTile *tile, int64_t value);
/* Does as program_run. A step that fails, and a result that its type cannot hold, end it. */
size_t integer_program_run(const IntegerProgram *program, const Kernels *kernels,
                           IntegerTile *tiles, Inputs inputs, size_t count, Word *results);
/* After a run has ended at this index: sets the kind and the report of the fault. */
void integer_program_explain(const IntegerProgram *program, const IntegerTile *tiles, size_t index,
                             Fault *fault);

#endif
