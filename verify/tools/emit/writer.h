/* Writes the body of one function, a named step at a time. */
#ifndef ULPSCOPE_TOOLS_EMIT_WRITER_H
#define ULPSCOPE_TOOLS_EMIT_WRITER_H

#include "evaluation/formula/ranges.h"
#include "tools/emit/c_guards.h"
#include "tools/emit/c_types.h"
#include "tools/emit/dialect.h"

/* What the functions of one file share. */
typedef struct {
    const Dialect *dialect;
    Helpers helpers; /* Only C has these, and a guard. */
    Guard guard;     /* the one that has been used */
    bool uses_bits;
} Unit;

typedef struct {
    Unit *unit;
    const Expr *expr;
    const Numerics *numerics;
    NumberType type;     /* that holds a value of the arithmetic */
    const Reach *ranges; /* of each node; NULL if they are not known */
    Numeral *names;      /* of the nodes that have been written */
    int constants;
    int steps;
    Text declarations;
    Text body;
} Writer;

/* The operands of a spelling. */
#define WITH(...) ((const char *const[]){__VA_ARGS__})

/* Returns a short expression. */
Numeral spelled(Writer *writer, Spelling spelling, const char *const *operands);
Numeral real_literal(const Writer *writer, double value);
Numeral bits_literal(const Writer *writer, uint64_t bits);
/* Declares a step of the arithmetic, unless the expression is one already, and returns its name. */
Numeral put_step(Writer *writer, const char *expression);
/* The same for a spelling. */
Numeral put(Writer *writer, Spelling spelling, const char *const *operands);
/* The same for a step that must be rounded before anything else is done with it. */
Numeral put_guarded(Writer *writer, const char *expression, const char *remark);
/* Returns the name of a node that has been written, or else declares it as a constant. */
const char *name_of_operand(Writer *writer, NodeId id);

/* A compiler may keep such a value in a float. */
static inline bool works_in_halves(const Writer *writer) {
    return writer->type.bits == 16;
}

#endif
