/* C for the types that C lacks: their values are doubles, and each rounding is written out. */
#ifndef ULPSCOPE_TOOLS_EMIT_C_TYPES_H
#define ULPSCOPE_TOOLS_EMIT_C_TYPES_H

#include "base/number/numerics.h"
#include "base/util/text.h"
#include "calculus/expr/operation.h"

/* Writes the helpers of one function as they are asked for. Their names start with the function's.
 */
typedef struct {
    const char *function;
    const Numerics *numerics;
    Text code;
} Helpers;

/* Whether the processor rounds to this type as the approximation does. */
bool is_native_in_c(const Numerics *numerics, const NumberType *type);

/* Each of these rewrites a C expression in place. */
/* From an argument, as it is passed, to a value of the arithmetic. */
void convert_input(Helpers *helpers, const NumberType *type, Text *expression);
/* For an arithmetic that is not native: from a double to a value of it. */
void round_to_arithmetic(Helpers *helpers, Text *expression);
/* From a value of the arithmetic to the result, as it is returned. */
void convert_result(Helpers *helpers, Text *expression);

/* Returns the name of the helper that does an operation, or NULL if it needs none. One for a b + c
 * has a value that rounds to the arithmetic as the exact one would. The caller frees it. */
char *name_of_helper_for(Helpers *helpers, Operation operation, bool has_bit_forms);

#endif
