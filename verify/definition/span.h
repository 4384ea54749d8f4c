/* An interval with exact ends, and the values of a type in it. */
#ifndef ULPSCOPE_DEFINITION_SPAN_H
#define ULPSCOPE_DEFINITION_SPAN_H

#include "base/number/ordinal.h"
#include "calculus/enclose/interval.h"
#include "definition/parser.h"

typedef struct {
    NodeId ends[2];   /* NO_NODE for an infinite end */
    double values[2]; /* the ends, to nearest */
    bool is_all;      /* with the NaNs */
    Stretch ordinals;
    double least; /* of its values, NaN aside */
    double greatest;
} Span;

/* Reads `all`, [a, b], [a; b], a..b or a:b. One without a value in it is an error. */
bool parse_span(Parser *parser, const Entry *entry, const NumberType *type, Span *span);
/* Parses a span that must be the rest of its entry. */
bool parse_last_span(Parser *parser, Lexer *lexer, const NumberType *type, Span *span);

static inline bool span_is_bounded(const Span *span) {
    return span->ends[0] != NO_NODE && span->ends[1] != NO_NODE;
}

#endif
