/* Finds the parts of a formula that are polynomials in one of its nodes, and writes them anew. */
#ifndef ULPSCOPE_TOOLS_EXPLAIN_POLYNOMIALS_H
#define ULPSCOPE_TOOLS_EXPLAIN_POLYNOMIALS_H

#include "calculus/functions/arb_poly.h"
#include "tools/explain/trace.h"

enum { POLYNOMIAL_PRECISION = 384, HIGHEST_DEGREE = 40 };

typedef struct {
    NodeId node;
    NodeId variable; /* NO_NODE for a constant. A node that is no polynomial is its own */
    bool is_whole;   /* it is not only a part of a larger polynomial in that variable */
    arb_poly_t coefficients;
} Polynomial;

typedef struct {
    Polynomial *all; /* for each node up to a root */
    NodeId count;
} Polynomials;

/* With `keeps_shifts`, a line such as x - 1 that is used more than once is a variable. */
Polynomials find_polynomials(const Expr *expr, NodeId root, bool keeps_shifts);
void polynomials_clear(Polynomials *polynomials);

/* Whether that power has a coefficient that is surely not 0. */
bool has_power(const arb_poly_t coefficients, slong power);

/* Adds it by Horner's rule, in the square of the variable where the powers allow that. The
 * coefficients are rounded to the arithmetic. */
NodeId add_horner(FormulaTrace *trace, const arb_poly_t coefficients, NodeId variable);

#endif
