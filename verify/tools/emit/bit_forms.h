/* Writes ldexp, logb, significand and rint as a few operations on the bits of a float, which a
 * compiler can vectorise. The ranges of the operands say which special cases must be paid for. */
#ifndef ULPSCOPE_TOOLS_EMIT_BIT_FORMS_H
#define ULPSCOPE_TOOLS_EMIT_BIT_FORMS_H

#include "tools/emit/idioms.h"

/* Whether these forms serve the arithmetic and its mode. */
bool has_bit_forms(const Numerics *numerics);
/* Whether a node needs none of those special cases, or is another operation. */
bool is_ordinary_step(const NumberType *type, const Node *node, const Range *last_operand);
/* Whether the ranges may shorten it. */
bool depends_on_ranges(const Node *node);
/* Each writes the steps before the last, and returns the expression of that. */
Numeral ldexp_by_bits(Writer *writer, const Node *node, const char *a, const char *n);
Numeral logb_by_bits(Writer *writer, const Node *node, const char *a);
Numeral significand_by_bits(Writer *writer, const Node *node, const char *a);
Numeral idiom_by_bits(Writer *writer, const Idiom *idiom, const char *const *operands);
Numeral rint_by_bits(Writer *writer, const Node *node, const char *a);
Numeral copysign_by_bits(Writer *writer, const char *a, const char *sign);

#endif
