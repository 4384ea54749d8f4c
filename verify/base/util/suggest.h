/* Finds the known word nearest to a mistyped one. */
#ifndef ULPSCOPE_BASE_UTIL_SUGGEST_H
#define ULPSCOPE_BASE_UTIL_SUGGEST_H

#include <stddef.h>

typedef struct {
    const char *typed;
    size_t distance;
    char hint[96]; /* "; did you mean 'word'?", or empty */
} Suggestion;

Suggestion suggestion_for(const char *typed);
void suggestion_consider(Suggestion *suggestion, const char *known);

#endif
