/* Exact values that are polynomials in pi and 1/pi with rational coefficients. They prove that pi/2
 * - x and cos x are both zero at pi/2, which no enclosure can. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_CLOSED_FORM_H
#define ULPSCOPE_CALCULUS_ENCLOSE_CLOSED_FORM_H

#include "calculus/expr/expr.h"
#include "calculus/functions/arb.h"

#include <flint/fmpq_poly.h>

typedef struct {
    bool is_known;
    fmpq_poly_t in_pi;
    slong
        shift; /* the polynomial is divided by this power of pi, which is the least that will do */
} ClosedForm;

void closed_form_init(ClosedForm *form);
void closed_form_clear(ClosedForm *form);
void closed_form_get_ball(arb_t ball, const ClosedForm *form, slong precision);

/* The constant is a simplified expression without x. */
void closed_form_of_constant(ClosedForm *form, const Expr *constant);

/* Sets `forms[id]` for a node of a simplified expression, from those of its operands. */
void closed_form_step(ClosedForm *forms, const Expr *expr, NodeId id, const ClosedForm *x);

/* The form must be known. */
Expr closed_form_to_expr(const ClosedForm *form);

/* The number in [low, high] that is shortest to write as a fraction, or as one times pi. */
void closed_form_simplest(ClosedForm *form, const arf_t low, const arf_t high, slong precision);

#endif
