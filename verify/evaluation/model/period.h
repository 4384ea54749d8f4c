/* Which parts of an expression repeat exactly. sin(x*pi/180) does so on large floats, and so does
 * floor(x), apart from a line. */
#ifndef ULPSCOPE_EVALUATION_MODEL_PERIOD_H
#define ULPSCOPE_EVALUATION_MODEL_PERIOD_H

#include "calculus/enclose/evaluator.h"
#include "evaluation/model/block.h"

/* A node is slope x plus a part with the period, which is 0 for a constant part. */
typedef struct {
    bool is_known;
    mpq_t slope;
    mpq_t period;
} Period;

typedef struct {
    const Expr *expr;
    Period *of; /* for each node; NULL if nothing in the expression can repeat */
} Periods;

void periods_init(Periods *periods, const Expr *expr);
void periods_clear(Periods *periods);

/* For what the evaluator has last enclosed. */
void periods_find(Periods *periods, const Evaluator *evaluator);

/* After how many inputs of the block the node has the same value again, if that is few enough to be
 * worth a table; else 0. */
enum { MAX_CYCLE_LENGTH = 4096 };
size_t cycle_length(const Periods *periods, NodeId id, Block block);

/* The expression with a line or a constant for each part whose period divides the spacing. */
Expr settle_periods(const Periods *periods, Block block);

#endif
