/* From a function that was found to the text of its approximation file. */
#ifndef ULPSCOPE_TOOLS_INIT_PROPOSAL_H
#define ULPSCOPE_TOOLS_INIT_PROPOSAL_H

#include "base/util/text.h"
#include "tools/init/found.h"

/* What all files of one survey share. */
typedef struct {
    const FoundList *found;
    const char *folder;   /* which exists */
    const char *lines;    /* that say where the code is, and how to build it */
    const char *interval; /* NULL for the usual one of each function */
} Survey;

typedef struct {
    char *name; /* for its file */
    char *reference;
    const char *type;
    const char *guess; /* NULL, or what the user should check */
    Text text;
} Proposal;

enum { MOST_PROPOSALS = 2 /* for a sincos */ };

/* Returns how many it has made. With none, the obstacle says why. Where neither a name nor a
 * prototype gives the type, the purpose or the unit of an angle, it runs the function at a few
 * inputs. */
size_t propose(const Survey *survey, const Found *found, Proposal *proposals,
               const char **obstacle);
void proposal_clear(Proposal *proposal);

#endif
