/* Sums of terms on an interval of x, in which equal parts cancel exactly. A term is a rational
 * times rational powers of atoms. An atom is any node that is finite on the interval; one with a
 * sure sign is made positive, and only such a one takes a power that is negative or no whole
 * number. */
#ifndef ULPSCOPE_CALCULUS_REWRITE_TERMS_H
#define ULPSCOPE_CALCULUS_REWRITE_TERMS_H

#include "calculus/enclose/evaluator.h"

enum { MOST_FACTORS = 10, MOST_TERMS = 12 };

/* A rational, as a node of Terms.numbers. Equal numbers are one node. */
typedef NodeId Number;

typedef struct {
    NodeId atom;
    Number power;
} Factor;

typedef struct {
    Number coefficient;
    int count;
    Factor factors[MOST_FACTORS]; /* by rising atom */
} Term;

typedef struct {
    int count;
    Term terms[MOST_TERMS];
} Sum;

typedef struct {
    Expr expr;
    Expr numbers;
    Evaluator evaluator;
    bool has_failed; /* something was too large, or not finite; no result means anything then */
} Terms;

void terms_init(Terms *terms, double low, double high, mpfr_prec_t precision);
void terms_clear(Terms *terms);

/* It lasts until the expression next grows. */
static inline const Interval *terms_enclose(Terms *terms, NodeId id) {
    return evaluate_new_node(&terms->evaluator, id);
}

Number number_of(Terms *terms, long numerator, unsigned long denominator);
static inline mpq_srcptr number_value(const Terms *terms, Number number) {
    return terms->numbers.nodes[number].rational;
}

Sum sum_of_number(Terms *terms, Number number);
Sum sum_of_term(Term term);
/* The node as an atom, unless it is a rational. */
Sum sum_of_node(Terms *terms, NodeId id);

Sum sum_add(Terms *terms, Sum a, Sum b);
Sum sum_multiply(Terms *terms, Sum a, Sum b);

/* False if the term is not surely one that has this power. */
bool term_raise(Terms *terms, Term *term, Number power);

/* The largest term that has a sure sign, and the others over it. False if there is none. */
bool sum_split(Terms *terms, const Sum *sum, Term *lead, Sum *rest);

/* As at most one term, with its size outside the new atom. */
Sum sum_collapse(Terms *terms, Sum sum);

/* The exponentials of a term become one. */
NodeId sum_write(Terms *terms, const Sum *sum);

#endif
