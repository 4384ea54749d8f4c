/* The coefficients of a fit, as they are to be written. */
#ifndef ULPSCOPE_TOOLS_FIT_DRAFT_H
#define ULPSCOPE_TOOLS_FIT_DRAFT_H

#include "tools/fit/remez.h"

typedef struct {
    const Problem *problem;
    bool uses_fma;
    char *coefficients[MAX_FIT_TERMS]; /* NULL for a term that is left out */
} Draft;

/* With as many digits as the exact error needs. A term that comes out as 0 is left out,
 * except from a piece. */
void draft_init(Draft *draft, const Problem *problem, const Solution *solution, bool uses_fma);
void draft_clear(Draft *draft);

/* Counts the terms that are not left out. */
size_t draft_term_count(const Draft *draft, bool of_denominator);

static inline bool draft_is_rational(const Draft *draft) {
    return draft_term_count(draft, true) > 0;
}

/* Whether the search for better floats may change this term. */
static inline bool draft_term_is_free(const Draft *draft, size_t term) {
    return draft->coefficients[term] != NULL && strcmp(draft->coefficients[term], "0") != 0 &&
           draft->problem->terms[term].fixed == NO_NODE;
}

/* One value of the arithmetic for each term; only the free ones are taken. */
void draft_set_values(Draft *draft, const double *values);

#endif
