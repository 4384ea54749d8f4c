/* Finds the steps of a range reduction that together take less on the bits of a float. */
#ifndef ULPSCOPE_TOOLS_EMIT_IDIOMS_H
#define ULPSCOPE_TOOLS_EMIT_IDIOMS_H

#include "tools/emit/writer.h"

typedef enum {
    IDIOM_NONE,
    /* With m = significand(w) and h = m >= T: logb(w) + h, or h ? m/2 : m. Its operand is w. */
    IDIOM_HALVING,
    /* (n + 0x1.8p24) - 0x1.8p24 == n ? v : -v, for a whole n. Its operands are n and v. */
    IDIOM_ALTERNATION
} IdiomKind;

typedef struct {
    IdiomKind kind;
    NodeId operands[3]; /* Without an idiom they are the node's own. */
    const Node *split;  /* the logb or the significand of a halving */
    double threshold;
    bool has_magic; /* In place of n, the operand is n plus the magic number. */
} Idiom;

Idiom idiom_at(const Writer *writer, NodeId id);

#endif
