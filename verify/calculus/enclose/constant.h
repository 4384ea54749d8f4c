/* The values of expressions without x. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_CONSTANT_H
#define ULPSCOPE_CALCULUS_ENCLOSE_CONSTANT_H

#include "base/number/type.h"
#include "calculus/enclose/evaluator.h"
#include "calculus/functions/arb.h"

/* Sets the interval, at its own precision. False if the value is not a finite number. */
bool constant_enclose(Interval *value, const Expr *expr, NodeId root);
void constant_to_ball(arb_t ball, const Expr *expr, NodeId root, slong precision);

/* Rounds once from the exact value; NaN if that is not a finite number. A value that
 * LAST_PRECISION bits cannot tell from a double is taken to be it. */
Rounded constant_round(const Expr *expr, NodeId root, const NumberType *type, Rounding rounding);
/* Rounds to nearest, or outward in the direction. */
double constant_to_double(const Expr *expr, NodeId root, mpfr_rnd_t direction);
/* Rounds outward both ways, from one enclosure. */
Bounds constant_to_bounds(const Expr *expr, NodeId root);

/* False unless it is surely a whole number. */
bool constant_to_whole(mpz_t whole, const Expr *expr, NodeId root);
/* The same, and false too unless a signed integer of so many bits holds it. */
bool constant_to_integer(int64_t *integer, const Expr *expr, NodeId root, int bits);

/* False unless every number in the interval rounds alike. NaN stays NaN, whatever the type. */
bool interval_round(Rounded *rounded, const Interval *value, const NumberType *type,
                    Rounding rounding);
/* Rounds the number at one end, or those just inside it if it is open. */
Rounded interval_round_end(const Interval *value, int side, const NumberType *type,
                           Rounding rounding);
/* Whether the interval holds a double, and is so narrow that all of it rounds to that. */
bool interval_holds_double(const Interval *value, double *held);

/* The functions above take a constant as a real number, whose zero has no sign. This says whether
 * IEEE 754 makes it -0. */
bool constant_is_minus_zero(const Expr *expr, NodeId root);

#endif
