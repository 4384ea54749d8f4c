#include "base/util/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_WORD = 48 };

static size_t smallest(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Edit distance without regard to case, in which swapping two neighbours is one edit. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const size_t differ =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                smallest(cost[i - 1][j - 1] + differ, smallest(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smallest(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

Suggestion suggestion_for(const char *typed) {
    const size_t length = strlen(typed);
    return (Suggestion){.typed = typed, .distance = length < 2 ? 1 : length < 4 ? 2 : 3};
}

void suggestion_consider(Suggestion *suggestion, const char *known) {
    const size_t typed_length = strlen(suggestion->typed);
    const size_t known_length = strlen(known);
    if (typed_length > LONGEST_WORD || known_length > LONGEST_WORD)
        return;
    const size_t distance = edit_distance(suggestion->typed, typed_length, known, known_length);
    if (distance < suggestion->distance) {
        suggestion->distance = distance;
        snprintf(suggestion->hint, sizeof suggestion->hint, "; did you mean '%s'?", known);
    }
}
