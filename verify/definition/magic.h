/* Rounding by a magic number. Floats near 0x1.8p23 are whole numbers, so (t + 0x1.8p23) - 0x1.8p23
 * is rint(t). Real arithmetic would make it t, and so analyse another function than the machine's.
 */
#ifndef ULPSCOPE_DEFINITION_MAGIC_H
#define ULPSCOPE_DEFINITION_MAGIC_H

#include "base/number/numerics.h"
#include "calculus/expr/expr.h"

/* The usual one. Numbers near it are whole, and have that whole number in their low bits. */
static inline double magic_number(const NumberType *type) {
    return 1.5 * power_of_two(type->precision - 1);
}

/* A sum of a term t and a magic number, which all its users take off again. */
typedef struct {
    NodeId sum;
    int magic_operand;
    double magic; /* with the sign that it has in the sum */
    double grid;  /* The sum is rounded to a multiple of this, */
    Bounds terms; /* if t lies here. */
} MagicSum;

typedef struct {
    MagicSum *all; /* The caller frees it. */
    size_t count;
} MagicSums;

MagicSums find_magic_sums(const Expr *expr, NodeId root, const Numerics *numerics);
/* Returns NULL if the node is none of them. */
const MagicSum *magic_sum_at(const MagicSums *sums, NodeId id);
/* Does as expr_copy_node for the node of a magic sum, but writes its rounding out. */
NodeId copy_magic_sum(Expr *expr, const Node *model, const NodeId *map, const MagicSum *sum,
                      Rounding rounding);
/* Adds the formula with each of those roundings written out, and returns its root. */
NodeId add_real_formula(Expr *expr, NodeId root, const MagicSums *sums, Rounding rounding);

#endif
