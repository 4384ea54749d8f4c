/* The operations of an expression. A new one is a name here, a row in operation.c, and a case in
 * each evaluator: those are the switches without a default, so the compiler lists them. Any other
 * code takes an operation that it does not know as an unknown function of its operands. */
#ifndef ULPSCOPE_CALCULUS_EXPR_OPERATION_H
#define ULPSCOPE_CALCULUS_EXPR_OPERATION_H

#include <stdbool.h>

typedef enum {
    OP_RATIONAL,
    OP_PI,
    OP_X,
    OP_Y,
    OP_NEGATE,
    OP_ABS,
    OP_WHOLE_POWER,
    OP_CALL,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_MIN,
    OP_MAX,
    OP_FMA,
    OP_COPYSIGN,
    OP_LDEXP,
    OP_LOGB,
    OP_SIGNIFICAND,
    OP_SHIFT_LEFT, /* Only a formula on integers has these four. */
    OP_SHIFT_RIGHT,
    OP_AND,
    OP_OR,
    OP_COMPARE, /* It gives 1 or 0. */
    OP_SELECT,  /* Its first operand is a truth. */
    OP_TABLE,   /* It takes an index and the first of its entries, which are constants. */
    OP_ENTRY    /* It takes a value and the next entry, if any, and has no value of its own. */
} Operation;

/* How the value changes while the operands change smoothly. */
typedef enum {
    FORM_POLYNOMIAL, /* It is a polynomial in its operands. */
    FORM_QUOTIENT,
    FORM_SMOOTH,
    FORM_KINK, /* The slope can jump. */
    FORM_JUMP,
    FORM_CHOICE /* It is one of its operands. */
} OperationForm;

/* What it counts as in the cost of a formula. */
typedef enum {
    COST_FREE,
    COST_ADDITION,
    COST_MULTIPLICATION,
    COST_FUSED,
    COST_DIVISION,
    COST_OTHER
} OperationCost;

typedef struct {
    OperationForm form; /* A call has that of its function instead. */
    OperationCost cost;
    /* This is the C that does it, with @0, @1 and @2 for the operands and $ for libm's suffix. It
     * is NULL where the text depends on the node. */
    const char *in_c;
    const char *infix; /* C's operator, if it has one between two operands */
} OperationTraits;

static inline bool is_bit_operation(Operation operation) {
    return operation >= OP_SHIFT_LEFT && operation <= OP_OR;
}

const OperationTraits *operation_traits(Operation operation);

#endif
