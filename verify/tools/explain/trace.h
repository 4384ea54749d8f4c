/* A formula as single operations, with the value that the machine gives each at one input. */
#ifndef ULPSCOPE_TOOLS_EXPLAIN_TRACE_H
#define ULPSCOPE_TOOLS_EXPLAIN_TRACE_H

#include "definition/expr_text.h"
#include "definition/spec.h"
#include "result/explanation.h"

typedef struct {
    /* A step is a node with x, or a largest part without: a constant, or a table's values. */
    bool is_step;
    bool is_taken;  /* The result depends on it: it is in no branch that the machine skips. */
    bool is_shared; /* The reference or a limit has it too. */
    int number;     /* among the operations, from 1 */
    double value;
    double error;       /* its share, once that is known */
    int cancelled_bits; /* as in a Share */
} TracedNode;

typedef struct {
    const Spec *spec;
    Input input;
    Expr expr; /* It has products for whole powers. Rewrites add nodes after the root. */
    NodeId root;
    MagicSums magic_sums;
    NodeNames names;
    TracedNode *nodes; /* up to the root */
} FormulaTrace;

void trace_init(FormulaTrace *trace, const Spec *spec, Input input);
void trace_clear(FormulaTrace *trace);

/* Returns the sizes of the shares of all that a node is computed from, added up. */
double trace_error_before(const FormulaTrace *trace, NodeId id);

/* Puts another node in place of one, and returns the image of each node up to the root: what it
 * then becomes. The caller frees them. */
NodeId *trace_replace(FormulaTrace *trace, NodeId old, NodeId fresh);

/* Adds the value of the arithmetic that is nearest to a finite number, by its shortest decimal. */
NodeId trace_add_constant(FormulaTrace *trace, double value);

#endif
