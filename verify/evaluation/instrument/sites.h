/* The comparisons in a program that is built for tracing. `TraceSites sites = {0}` is empty. */
#ifndef ULPSCOPE_EVALUATION_INSTRUMENT_SITES_H
#define ULPSCOPE_EVALUATION_INSTRUMENT_SITES_H

#include "base/util/list.h"
#include "base/util/text.h"
#include "calculus/expr/expr.h"
#include "evaluation/harness/mailbox.h"

_Static_assert(IS_BELOW == 1 << TRACE_BELOW && IS_EQUAL == 1 << TRACE_EQUAL &&
                   IS_ABOVE == 1 << TRACE_ABOVE && IS_UNORDERED == 1 << TRACE_UNORDERED,
               "a relation is a set of orders");

typedef struct {
    size_t file; /* among the files */
    int line;
    unsigned relation; /* the orders for which it is true; 0 if that is not known */
} TraceSite;

typedef struct {
    TraceSite *all;
    size_t count;
    List files; /* as the compiler names them. The build renames each for the user, or to "" */
    Text stubs; /* C that goes after the harness */
} TraceSites;

/* Returns its number. */
size_t sites_add(TraceSites *sites, const char *file, int line, unsigned relation);
void sites_clear(TraceSites *sites);

/* Returns the relation of one of some words, or else 0. Blanks part the words, and the relation of
 * each is its place among them, from 1. */
unsigned relation_named(const char *word, const char *words);

/* Returns a copy of the next line and moves on, or NULL at the end. The caller frees it. */
char *take_line(const char **text);

#endif
