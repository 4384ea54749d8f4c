/* Cuts a domain at every jump of an expression. Between two jumps it is an expression without any,
 * whose limits at the ends are the values on the two sides. A jump's own place is an arc too,
 * unless it belongs to a neighbour. */
#ifndef ULPSCOPE_PROOF_REAL_ARCS_H
#define ULPSCOPE_PROOF_REAL_ARCS_H

#include "calculus/enclose/interval.h"
#include "proof/real/domain.h"

typedef struct {
    Domain domain;
    Expr expr;
    bool is_point;
} Arc;

typedef struct {
    Arc *arcs; /* by rising x */
    size_t count;
    bool is_cut; /* else there were too many jumps, or one was unclear; the one arc has them all */
} Arcs;

enum { MOST_JUMPS = 4096 };

/* The expression is simplified. */
void arcs_init(Arcs *arcs, const Expr *expr, const Domain *domain);
void arcs_clear(Arcs *arcs);

/* Encloses the arc's expression at one of its ends. */
void arc_value(Interval *value, const Arc *arc, int side);

/* Does the same for its slope. That is unbounded where the expression is not smooth. */
void arc_slope(Interval *slope, const Arc *arc, int side);

#endif
