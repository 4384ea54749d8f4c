/* Encloses a simplified expression with MPFR. This is the reference of record, against which
 * every faster model is tested. Each thread needs its own. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_EVALUATOR_H
#define ULPSCOPE_CALCULUS_ENCLOSE_EVALUATOR_H

#include "calculus/enclose/interval.h"

/* Whoever needs a decision starts at the first precision and multiplies it by the step until the
 * enclosure gives one. The first leaves 50 bits beyond a double's worth of a one-ULP error. */
enum { FIRST_PRECISION = 128, PRECISION_STEP = 4, LAST_PRECISION = 8192 };

typedef struct {
    Interval enclosure;
    bool is_rational;
    bool is_tied; /* see evaluate_with_ties */
    mpq_t rational;
} NodeValue;

typedef struct {
    const Expr *expr;
    NodeValue *values;
    NodeId count;    /* of the values */
    NodeId *varying; /* the nodes with x; the others change only with the precision */
    size_t varying_count;
    mpfr_prec_t precision;
    Interval x;
    Interval y;
    bool takes_ties;
} Evaluator;

void evaluator_init(Evaluator *evaluator, const Expr *expr);
void evaluator_clear(Evaluator *evaluator);

/* The result lasts until the next call. Above the first precision, what is rational
 * is computed exactly, so that x/3*3 is x and sinpi(1/6) is 1/2. */
const Interval *evaluate(Evaluator *evaluator, const Interval *x, mpfr_prec_t precision);
const Interval *evaluate_between(Evaluator *evaluator, double low, double high,
                                 mpfr_prec_t precision);

/* Sets y for the evaluations that follow. */
static inline void evaluator_set_y(Evaluator *evaluator, double low, double high) {
    interval_set_doubles(&evaluator->y, low, high);
}

/* For an expression that has grown since evaluate_between, with the same x. */
const Interval *evaluate_new_node(Evaluator *evaluator, NodeId id);

/* The same, but whatever may lie on a jump is taken to. NULL if nothing does. */
const Interval *evaluate_with_ties(Evaluator *evaluator, const Interval *x, mpfr_prec_t precision);

/* Evaluates at the interval's own precision. Where the ends spoil the enclosure, as 1/0 does, it is
 * of the inside alone: in real arithmetic a single point has the value of its limit. */
const Interval *evaluate_inside(Evaluator *evaluator, const Interval *x);

/* After an evaluation: the one node whose value an OP_SELECT or OP_TABLE has, or NO_NODE. */
NodeId evaluator_choice(const Evaluator *evaluator, const Node *node);

/* Releases what MPFR and Arb keep for the calling thread. */
void free_thread_caches(void);

#endif
