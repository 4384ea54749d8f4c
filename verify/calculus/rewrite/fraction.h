/* An expression as a quotient of two polynomials, in which x, pi and each part that is no
 * arithmetic is an unknown. What cancels then does so exactly, which no enclosure could show. */
#ifndef ULPSCOPE_CALCULUS_REWRITE_FRACTION_H
#define ULPSCOPE_CALCULUS_REWRITE_FRACTION_H

#include "calculus/enclose/series.h"

/* For a simplified expression, wherever it is defined. False says nothing. */
bool is_identically_zero(const Expr *expr);

typedef enum { SIGN_NEGATIVE = -1, SIGN_ZERO, SIGN_POSITIVE, SIGN_UNKNOWN } Sign;

/* The sign of the series' expression, with the values of the unknowns from its last expansion. */
Sign fraction_sign(const Series *values);

#endif
