/* The unknowns of a fit, and how its error depends on them.
 *
 * The error at a site is (dividend . unknowns)/(divisor . unknowns), so a common factor of the
 * unknowns changes nothing. The last one is the unit: it stands for 1, and each fixed term is a
 * multiple of it. Unless the user fixes one, the denominator's lowest term is fixed at 1. */
#ifndef ULPSCOPE_TOOLS_FIT_BASIS_H
#define ULPSCOPE_TOOLS_FIT_BASIS_H

#include "tools/fit/reference_analysis.h"

enum { NO_UNKNOWN = -1 };

typedef struct {
    const ReferenceAnalysis *analysis;
    slong count;
    slong numerator_count;           /* of the free unknowns, which come first */
    slong unknown_of[MAX_FIT_TERMS]; /* NO_UNKNOWN for a term that must be 0 */
    arb_ptr factors;                 /* a term's coefficient over its unknown */
} Basis;

/* Call basis_clear whatever the outcome. */
bool basis_init(Basis *basis, const ReferenceAnalysis *analysis, Error *error);
void basis_clear(Basis *basis);

static inline slong basis_unit(const Basis *basis) {
    return basis->count - 1;
}

/* The rows are those of the fit less `target`, with no weight. */
void basis_rows(const Basis *basis, arb_ptr dividend, arb_ptr divisor, const Site *site,
                const arb_t target);

/* Sets the slope by x of the dividend's row. That is 0 where the fit has the reference's slope, if
 * the fit is a polynomial or also has its value there. */
void basis_slope_row(const Basis *basis, arb_ptr row, const Site *site, const Site *slopes);

/* One for each term, with the common factor taken out. */
void basis_coefficients(const Basis *basis, arb_ptr coefficients, arb_srcptr unknowns);

/* Each adds it to an expression. */
NodeId basis_add_denominator(const Basis *basis, Expr *expr, arb_srcptr unknowns);
NodeId basis_add_fit(const Basis *basis, Expr *expr, arb_srcptr unknowns);

#endif
