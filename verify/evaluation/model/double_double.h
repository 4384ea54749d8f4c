/* Numbers that are the sum of two doubles. The functions are good to about 2^-65 of their value,
 * until the tail underflows. They serve estimates, so no bound is proved. */
#ifndef ULPSCOPE_EVALUATION_MODEL_DOUBLE_DOUBLE_H
#define ULPSCOPE_EVALUATION_MODEL_DOUBLE_DOUBLE_H

#include "base/util/floats.h"
#include "calculus/functions/arb.h"

typedef struct {
    double head;
    double tail; /* 0 if the head is not finite */
} DoubleDouble;

static inline DoubleDouble dd_of(double value) {
    return (DoubleDouble){value, 0};
}

/* The second is the smaller. It is dropped where it would spoil an infinity or the sign of a zero.
 */
static inline DoubleDouble dd_join(double a, double b) {
    const double sum = a + b;
    return b == 0 || !isfinite(sum) ? dd_of(a) : (DoubleDouble){sum, (a - sum) + b};
}

static inline DoubleDouble dd_negate(DoubleDouble a) {
    return (DoubleDouble){-a.head, -a.tail};
}

static inline DoubleDouble dd_abs(DoubleDouble a) {
    return signbit(a.head) ? dd_negate(a) : a;
}

static inline DoubleDouble dd_add(DoubleDouble a, DoubleDouble b) {
    const double sum = a.head + b.head;
    const double part = sum - a.head;
    return dd_join(sum, ((a.head - (sum - part)) + (b.head - part)) + (a.tail + b.tail));
}

static inline DoubleDouble dd_subtract(DoubleDouble a, DoubleDouble b) {
    return dd_add(a, dd_negate(b));
}

static inline DoubleDouble dd_multiply(DoubleDouble a, DoubleDouble b) {
    const double product = a.head * b.head;
    return dd_join(product, fma(a.head, b.head, -product) + (a.head * b.tail + a.tail * b.head));
}

static inline DoubleDouble dd_divide(DoubleDouble a, DoubleDouble b) {
    const double quotient = a.head / b.head;
    return dd_join(quotient,
                   (fma(-quotient, b.head, a.head) + (a.tail - quotient * b.tail)) / b.head);
}

static inline bool dd_is_below(DoubleDouble a, DoubleDouble b) {
    return a.head < b.head || (a.head == b.head && a.tail < b.tail);
}

/* The value is lost. */
DoubleDouble dd_take_mpfr(mpfr_t value);
/* It takes the midpoint. */
DoubleDouble dd_of_ball(arb_srcptr ball);

/* At zeros, infinities and NaN these give what C does. */
DoubleDouble dd_sqrt(DoubleDouble a);
DoubleDouble dd_exp(DoubleDouble a);
DoubleDouble dd_log(DoubleDouble a);
DoubleDouble dd_atan(DoubleDouble a);
DoubleDouble dd_pow(DoubleDouble a, DoubleDouble b);
DoubleDouble dd_atan2(DoubleDouble a, DoubleDouble b);
DoubleDouble dd_hypot(DoubleDouble a, DoubleDouble b);
/* It takes only the heads. */
DoubleDouble dd_fmod(DoubleDouble a, DoubleDouble b);

#endif
