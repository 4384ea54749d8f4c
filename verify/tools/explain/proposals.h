/* Changes to a formula that may lower its error. None has been tried yet. */
#ifndef ULPSCOPE_TOOLS_EXPLAIN_PROPOSALS_H
#define ULPSCOPE_TOOLS_EXPLAIN_PROPOSALS_H

#include "tools/explain/trace.h"

/* `Proposals proposals = {0}` is empty. */
typedef struct {
    Advice *all; /* each has its kind, its change and its lines */
    size_t count;
} Proposals;

/* These take over `change`, and drop what has been proposed before. */

void propose_key(Proposals *proposals, AdviceKind kind, char *change, Key key, const char *value);

/* Takes over the images of a rewrite, and proposes the lines that it changes. A rewrite that
 * changes none, or is too long to print, is dropped. */
void propose_rewrite(Proposals *proposals, const FormulaTrace *trace, AdviceKind kind, char *change,
                     NodeId *images);
void proposals_clear(Proposals *proposals);

#endif
