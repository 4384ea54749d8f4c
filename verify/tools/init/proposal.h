/* From a function that was found to the text of its approximation file. */
#ifndef ULPSCOPE_TOOLS_INIT_PROPOSAL_H
#define ULPSCOPE_TOOLS_INIT_PROPOSAL_H

#include "tools/init/survey.h"

/* For one order of a template, or one rounding mode of rint. */
typedef struct {
    char *name;
    Text lines;
} ProposedVariant;

typedef struct {
    char *name; /* for its file */
    char *reference;
    char *type;
    const char *guess; /* NULL, or what the user should check */
    Text lines;        /* its keys, but for `include` */
    ProposedVariant *variants;
    size_t variant_count;
    bool has_orders; /* else its variants are rounding modes */
    Text limits;     /* its section [require], if it has one */
} Proposal;

enum { MOST_PROPOSALS = 2 /* for a sincos */ };

/* Returns how many it has made. With none, the function has got an obstacle, and for DOES_NOT_BUILD
 * the cause is set. It runs the function at a few inputs unless a plain prototype says all. */
size_t propose(const Survey *survey, Found *found, Proposal *proposals, Error *cause);

/* Writes the whole file, which includes the one of that name beside it. */
void proposal_write(Text *text, const Proposal *proposal, const char *included);
void proposal_clear(Proposal *proposal);

#endif
