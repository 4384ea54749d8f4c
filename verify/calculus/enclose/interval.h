/* Interval arithmetic on MPFR. An end may be open: that is how tanh(1e30) is known to lie below 1
 * at any precision. Infinities, NaN and signed zeros behave as in IEEE 754. A result is never one
 * of the operands. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_INTERVAL_H
#define ULPSCOPE_CALCULUS_ENCLOSE_INTERVAL_H

#include "calculus/expr/expr.h"

typedef enum {
    INTERVAL_NUMBER,
    INTERVAL_NAN,    /* NaN throughout */
    INTERVAL_UNKNOWN /* perhaps NaN in places, or across a pole */
} IntervalKind;

typedef struct {
    mpfr_t value;
    bool is_open; /* an open infinite end stands for a finite number past MPFR's range */
} End;

enum { LOW, HIGH };

typedef struct {
    IntervalKind kind;
    End ends[2];
} Interval;

void interval_init(Interval *interval, mpfr_prec_t precision);
void interval_clear(Interval *interval);

/* Loses the value. */
void interval_set_precision(Interval *interval, mpfr_prec_t precision);

void interval_set(Interval *result, const Interval *a);
void interval_open(Interval *result, const Interval *a); /* the same without its ends */
void interval_set_doubles(Interval *result, double low, double high);
void interval_set_ends(Interval *result, mpfr_srcptr low, mpfr_srcptr high);
void interval_set_rational(Interval *result, const mpq_t value);
void interval_set_pi(Interval *result);

/* Moves what lies outside the two numbers onto them. */
void interval_clamp(Interval *interval, double least, double greatest);

void interval_negate(Interval *result, const Interval *a);
void interval_abs(Interval *result, const Interval *a);
void interval_whole_power(Interval *result, const Interval *a, unsigned long exponent);

/* OP_ADD to OP_MAX. */
void interval_binary(Interval *result, Operation operation, const Interval *a, const Interval *b);

bool interval_is_point(const Interval *a);
bool interval_is_bounded(const Interval *a);
/* Whether an infinity itself is in it. */
bool interval_reaches_infinity(const Interval *a);

/* +1 if all of it is above the number, -1 if all is below, else 0. */
int interval_side(const Interval *a, double number);

/* The rest is for writing an operation on intervals. */

static inline mpfr_rnd_t rounding_of_end(int side) {
    return side == LOW ? MPFR_RNDD : MPFR_RNDU;
}

/* A point, and not both zeros. */
bool interval_is_single(const Interval *a);
/* Completes a result whose low end is one value rounded down, with this ternary value. */
void interval_finish_point(Interval *result, int ternary);
/* An open end at zero gets the sign of the numbers beside it, so that 1/end is right. */
void interval_finish_ends(Interval *result);
/* Gives the result the kind of an operand that is not a number. */
bool interval_inherits_kind(Interval *result, const Interval *a);

#endif
