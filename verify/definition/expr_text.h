/* Writes an expression in the language of a formula. */
#ifndef ULPSCOPE_DEFINITION_EXPR_TEXT_H
#define ULPSCOPE_DEFINITION_EXPR_TEXT_H

#include "calculus/expr/expr.h"

/* The [let] name of each of the first nodes, or NULL. A part that has one is written by it. */
typedef struct {
    const char **all;
    NodeId count;
} NodeNames;

static inline const char *node_name(NodeNames names, NodeId id) {
    return id < names.count ? names.all[id] : NULL;
}

/* Returns text that reads back as the same node, or NULL if that has more than `most` bytes. The
 * root is written out even if it has a name. The caller frees it. */
char *expr_text(const Expr *expr, NodeNames names, NodeId root, size_t most);

/* The same, but with "..." for the innermost parts until it fits. The outermost operation is kept
 * whatever its length. */
char *expr_short_text(const Expr *expr, NodeNames names, NodeId root, size_t most);

#endif
