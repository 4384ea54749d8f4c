/* A switch is a node that chooses by where its argument lies among some levels: a comparison, a
 * step, or a kink within the argument of either. */
#ifndef ULPSCOPE_PROOF_REAL_SWITCHES_H
#define ULPSCOPE_PROOF_REAL_SWITCHES_H

#include "calculus/expr/expr.h"
#include "calculus/functions/arb.h"

typedef struct {
    slong halves; /* as levels_locate gives them */
    bool is_nan;
} Position;

/* One whose argument has no switch, and which no open condition hides. NO_NODE without jumps. */
NodeId first_switch(const Expr *expr);

/* Then its levels are the whole numbers; else 0 is the only one. */
bool switch_is_step(const Node *node);
/* Whether a NaN for its argument is enough to set it. */
bool switch_takes_nan(const Node *node);
Expr switch_argument(const Expr *expr, NodeId id);

/* The expression, with this switch and all others of the same argument set. */
Expr set_switch(const Expr *expr, NodeId id, Position position);

#endif
