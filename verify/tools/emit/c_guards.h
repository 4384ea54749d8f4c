/* What keeps a compiler from changing the results of emitted C, and what lets it vectorise them. */
#ifndef ULPSCOPE_TOOLS_EMIT_C_GUARDS_H
#define ULPSCOPE_TOOLS_EMIT_C_GUARDS_H

#include "base/number/numerics.h"
#include "base/util/text.h"
#include "calculus/expr/expr.h"

typedef enum {
    GUARD_NONE,
    GUARD_PRODUCT, /* from being fused with an addition */
    GUARD_HALF     /* a _Float16, from being kept in a float */
} Guard;

const char *guard_name(Guard guard);
void write_guard_macro(Text *text, Guard guard);

/* Appends what a loop needs to vectorise. */
void write_loop_macros(Text *text);
/* Appends the functions that take a float or a double to its bits and back. */
void write_bit_casts(Text *text, const NumberType *type);

/* Whether this step of a formula is a product that an addition could take in, its own or the
 * caller's. */
bool may_be_fused(const Expr *formula, const Numerics *numerics, NodeId id);

/* Lines of a comment, with the flags that a loop over the formula needs. */
void write_vector_flags(Text *text, const Expr *formula, const Numerics *numerics);

#endif
