#include "calculus/expr/operation.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"

static const OperationTraits rows[] = {
    [OP_RATIONAL] = {FORM_POLYNOMIAL, COST_FREE, NULL, NULL},
    [OP_PI] = {FORM_POLYNOMIAL, COST_FREE, NULL, NULL},
    [OP_X] = {FORM_POLYNOMIAL, COST_FREE, "x", NULL},
    [OP_Y] = {FORM_POLYNOMIAL, COST_FREE, "y", NULL},
    [OP_NEGATE] = {FORM_POLYNOMIAL, COST_FREE, "-@0", NULL},
    [OP_ABS] = {FORM_KINK, COST_OTHER, "fabs$(@0)", NULL},
    [OP_WHOLE_POWER] = {FORM_POLYNOMIAL, COST_MULTIPLICATION, NULL, NULL},
    [OP_CALL] = {FORM_SMOOTH, COST_OTHER, NULL, NULL},
    [OP_ADD] = {FORM_POLYNOMIAL, COST_ADDITION, "@0 + @1", "+"},
    [OP_SUBTRACT] = {FORM_POLYNOMIAL, COST_ADDITION, "@0 - @1", "-"},
    [OP_MULTIPLY] = {FORM_POLYNOMIAL, COST_MULTIPLICATION, "@0*@1", "*"},
    [OP_DIVIDE] = {FORM_QUOTIENT, COST_DIVISION, "@0/@1", "/"},
    [OP_POWER] = {FORM_SMOOTH, COST_OTHER, "pow$(@0, @1)", NULL},
    [OP_MIN] = {FORM_KINK, COST_OTHER, "fmin$(@0, @1)", NULL},
    [OP_MAX] = {FORM_KINK, COST_OTHER, "fmax$(@0, @1)", NULL},
    [OP_FMA] = {FORM_POLYNOMIAL, COST_FUSED, "@0*@1 + @2", NULL},
    [OP_COPYSIGN] = {FORM_JUMP, COST_OTHER, "copysign$(@0, @1)", NULL},
    [OP_LDEXP] = {FORM_JUMP, COST_OTHER, "ldexp$(@0, (int)(@1))", NULL},
    [OP_LOGB] = {FORM_JUMP, COST_OTHER, "logb$(@0)", NULL},
    [OP_SIGNIFICAND] = {FORM_JUMP, COST_OTHER, "significand$(@0)", NULL},
    [OP_SHIFT_LEFT] = {FORM_JUMP, COST_OTHER, "@0 << @1", "<<"},
    [OP_SHIFT_RIGHT] = {FORM_JUMP, COST_OTHER, "@0 >> @1", ">>"},
    [OP_AND] = {FORM_JUMP, COST_OTHER, "@0 & @1", "&"},
    [OP_OR] = {FORM_JUMP, COST_OTHER, "@0 | @1", "|"},
    [OP_COMPARE] = {FORM_JUMP, COST_OTHER, NULL, NULL},
    [OP_SELECT] = {FORM_CHOICE, COST_OTHER, "@0 ? @1 : @2", NULL},
    [OP_TABLE] = {FORM_JUMP, COST_OTHER, NULL, NULL},
    [OP_ENTRY] = {FORM_CHOICE, COST_FREE, NULL, NULL}};

const OperationTraits *operation_traits(Operation operation) {
    INVARIANT((size_t)operation < COUNT_OF(rows));
    return &rows[operation];
}
