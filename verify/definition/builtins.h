/* The names that every expression can use. */
#ifndef ULPSCOPE_DEFINITION_BUILTINS_H
#define ULPSCOPE_DEFINITION_BUILTINS_H

#include "base/util/suggest.h"
#include "calculus/expr/expr.h"

typedef struct {
    const char *name; /* the usual spelling; NULL if there is no such function */
    size_t least_arguments;
    size_t most_arguments;
    bool is_for_formulas;   /* whether a formula may apply it to x */
    const char *definition; /* in u, and in v for a second argument; NULL for most */
} Builtin;

/* Also finds C's float names, such as fabsf, and ln. */
Builtin builtin_function(const char *name);

/* Whether it is a function that no [let] name may hide. */
bool builtin_is_reserved(const char *name);

/* Applies any that has no definition, but for pow, which is the operator ^. */
NodeId builtin_apply(Expr *expr, const char *name, const NodeId *arguments, size_t count);

/* The text of a constant such as M_PI_2 or e, or NULL. */
const char *builtin_constant(const char *name);

/* Each function in turn; without a name past the last. */
Builtin builtin_at(size_t index);

void builtin_suggest_constant(Suggestion *suggestion);

/* For an unknown function: one that could stand in its place, or how to write it. */
Suggestion builtin_suggest_function(const char *name, size_t arguments, bool is_for_formula);

#endif
