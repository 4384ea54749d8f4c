/* Translates a formula for the kernels' interpreter, operation by operation as written. */
#ifndef ULPSCOPE_EVALUATION_FORMULA_PROGRAM_H
#define ULPSCOPE_EVALUATION_FORMULA_PROGRAM_H

#include "definition/spec.h"
#include "evaluation/formula/integer_program.h"
#include "evaluation/kernel/kernels.h"

/* A place where a program holds a constant that is no plain number. */
typedef struct {
    NodeId node;    /* as expr_extract numbers it */
    uint32_t entry; /* of a table */
    size_t step;
    double sign;
} ConstantUse;

typedef struct Program {
    Instruction *instructions; /* the last is DO_END */
    size_t length;
    uint32_t slot_count;
    Conversions conversions;
    struct Program *index_check; /* gives 1 where a table is left; NULL without a table */
    Numerics *index_numerics;    /* of that, whose results are Words */
    ConstantUse *uses;
    size_t use_count;
    IntegerProgram integers; /* in place of all that, for a formula on integers */
} Program;

void program_compile(Program *program, const Spec *spec);

/* This translates one expression, and checks no index of a table. */
void program_translate(Program *program, const Numerics *numerics, const Expr *expr, NodeId root);
void program_clear(Program *program);

/* Room for program_run to work in. The caller frees it. */
void *program_new_slots(const Program *program);
/* Gives a constant another value of the arithmetic, for runs in this room. */
void program_set_constant(Program *program, void *slots, const ConstantUse *use, double value);

/* Runs in the approximation's own mode. The results are padded to whole tiles, and are not where
 * the inputs are. Returns how many inputs come before the first that has an index outside a table,
 * or that overflows an integer. */
size_t program_run(const Program *program, const Kernels *kernels, void *slots, Inputs inputs,
                   size_t count, void *results);

/* After a run has ended at this index: sets the kind and the report of the fault. */
void program_explain_fault(const Program *program, const void *slots, size_t index, Fault *fault);

/* Returns the value of a part of a formula at one input, as the arithmetic has it. */
double program_step_value(const Numerics *numerics, const Expr *expr, NodeId step, Input input);

#endif
