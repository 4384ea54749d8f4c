/* An expression in x and perhaps y: a graph in which equal parts are one node, and operands come
 * before their users. Constants are exact rationals, and arithmetic on them is done at once. */
#ifndef ULPSCOPE_CALCULUS_EXPR_EXPR_H
#define ULPSCOPE_CALCULUS_EXPR_EXPR_H

#include "calculus/expr/operation.h"
#include "calculus/functions/function.h"

#include <stdbool.h>
#include <stdint.h>

/* The numerator and denominator of an exact constant, together. Larger ones are left as
 * operations. */
enum { MAX_RATIONAL_BITS = 1 << 16 };

enum { WIDEST_INTEGER = 64 }; /* in bits */

/* How two numbers can stand to each other. A relation is a set of these. */
enum { IS_BELOW = 1, IS_EQUAL = 2, IS_ABOVE = 4, IS_UNORDERED = 8, ANY_ORDER = 15 };

typedef int32_t NodeId;
enum { NO_NODE = -1 };

typedef struct {
    Operation operation;
    NodeId operands[3]; /* NO_NODE past the last */
    union {
        int32_t exponent;      /* OP_WHOLE_POWER: 2 or more */
        int32_t relation;      /* OP_COMPARE */
        int32_t length;        /* OP_ENTRY: of the table from here on */
        int32_t is_minus_zero; /* OP_RATIONAL */
    };
    const Function *function; /* OP_CALL */
    mpq_t rational;           /* OP_RATIONAL */
    int32_t run; /* OP_ENTRY: how many of the next entries are the nodes just before it */
    bool has_x;  /* or y */
    bool has_y;
    bool is_polynomial;
    bool is_truth; /* it is 0 or 1 */
    bool has_jump; /* a comparison or a step of x, here or in an operand */
    bool has_kink; /* the same for abs, min and max */
    bool has_bit_operation;
    double degree; /* at most this, as a rational function of x; a call counts as its argument */
} Node;

/* `Expr expr = {0}` is empty. One that comes from expr_extract has its value in the last node. */
typedef struct {
    Node *nodes;
    NodeId count;
    NodeId *index; /* a hash table over the nodes */
    size_t index_size;
} Expr;

void expr_clear(Expr *expr);

NodeId expr_rational(Expr *expr, const mpq_t value);
NodeId expr_integer(Expr *expr, int value);
NodeId expr_double(Expr *expr, double value);        /* a finite one */
NodeId expr_signed_double(Expr *expr, double value); /* the same, but it keeps -0 */
NodeId expr_leaf(Expr *expr, Operation operation);
NodeId expr_unary(Expr *expr, Operation operation, NodeId a);
NodeId expr_binary(Expr *expr, Operation operation, NodeId a, NodeId b);
NodeId expr_fma(Expr *expr, NodeId a, NodeId b, NodeId c);
NodeId expr_call(Expr *expr, const char *function, NodeId a);
NodeId expr_compare(Expr *expr, int32_t relation, NodeId a, NodeId b);

/* The first operand must be a truth. */
NodeId expr_select(Expr *expr, NodeId truth, NodeId yes, NodeId no);
NodeId expr_constant_table(Expr *expr, NodeId index, const NodeId *values, size_t count);

/* The entry of an OP_TABLE at a whole index, and its value; NULL and NO_NODE if that is outside. */
const Node *table_entry(const Expr *expr, const Node *table, long index);
NodeId table_value(const Expr *expr, const Node *table, long index);

/* Any whole exponent: a^-n is 1/a^n. */
NodeId expr_whole_power(Expr *expr, NodeId a, int32_t exponent);

/* A node like `model`, which belongs to another expression, whose operands are renamed by `map`. */
NodeId expr_copy_node(Expr *expr, const Node *model, const NodeId *map);

/* Copies what `root` needs from another expression, and returns the new root. */
NodeId expr_import(Expr *expr, const Expr *source, NodeId root);

/* The same, with a node of the first expression in place of x. The source may be that expression.
 */
NodeId expr_substitute(Expr *expr, const Expr *source, NodeId root, NodeId x);

/* Does as expr_substitute, for y. */
NodeId expr_substitute_y(Expr *expr, const Expr *source, NodeId root, NodeId y);

/* A new expression with only what `root` needs. */
Expr expr_extract(const Expr *source, NodeId root);

/* The same, and the source is cleared. */
Expr expr_finish(Expr *source, NodeId root);

/* Whether two that come from expr_extract have the same nodes. */
bool expr_equals(const Expr *a, const Expr *b);

/* Whether each node up to the root is needed by it. The caller frees the array. */
bool *expr_needed(const Expr *expr, NodeId root);

static inline NodeId expr_root(const Expr *expr) {
    return expr->count - 1;
}

static inline bool node_is_variable(const Node *node) {
    return node->operation == OP_X || node->operation == OP_Y;
}

/* a x + b. */
static inline bool node_is_linear(const Node *node) {
    return node->has_x && node->is_polynomial && node->degree == 1;
}

OperationForm node_form(const Node *node);

static inline bool node_is_smooth_function(const Node *node) {
    return node_form(node) == FORM_SMOOTH;
}

/* Whether its own value can jump while its operands' do not. */
static inline bool node_is_jump(const Node *node) {
    return node_form(node) == FORM_JUMP;
}

static inline bool node_is_kink(const Node *node) {
    return node_form(node) == FORM_KINK;
}

/* Whether it adds or subtracts. */
static inline bool node_is_sum(const Node *node) {
    return node->operation == OP_ADD || node->operation == OP_SUBTRACT || node->operation == OP_FMA;
}

bool node_is_call(const Node *node, const char *function);
bool node_equals(const Node *node, long numerator, unsigned long denominator);

/* Does an arithmetic node, a comparison or a step on exact operands. False if it is no such node,
 * divides by zero, or would pass MAX_RATIONAL_BITS. */
bool node_apply_exactly(const Node *node, mpq_t result, const mpq_srcptr *operands);

#endif
