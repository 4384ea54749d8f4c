/* A double with an exponent of its own, for sums whose terms would overflow or underflow a double.
 * Each operation rounds once, to 53 bits, and gives the same result on every machine. */
#ifndef ULPSCOPE_BASE_UTIL_SCALED_H
#define ULPSCOPE_BASE_UTIL_SCALED_H

#include <math.h>
#include <stdbool.h>

/* The value is fraction * 2^exponent. `Scaled value = {0}` is 0. */
typedef struct {
    double fraction; /* of a size in [1/2, 1); or else 0, infinite or NaN, with an exponent of 0 */
    int exponent;
} Scaled;

/* value * 2^exponent. */
static inline Scaled scaled_ldexp(double value, int exponent) {
    if (value == 0 || !isfinite(value))
        return (Scaled){value, 0};
    int own;
    const double fraction = frexp(value, &own);
    return (Scaled){fraction, exponent + own};
}

static inline Scaled scaled_of(double value) {
    return scaled_ldexp(value, 0);
}

/* This overflows and underflows as a product of doubles does. */
static inline double scaled_to_double(Scaled value) {
    return ldexp(value.fraction, value.exponent);
}

/* A term that underflows in the alignment is far too small to change the sum. */
static inline Scaled scaled_add(Scaled a, Scaled b) {
    const int exponent =
        b.fraction == 0 || (a.fraction != 0 && a.exponent > b.exponent) ? a.exponent : b.exponent;
    return scaled_ldexp(ldexp(a.fraction, a.exponent - exponent) +
                            ldexp(b.fraction, b.exponent - exponent),
                        exponent);
}

static inline Scaled scaled_subtract(Scaled a, Scaled b) {
    return scaled_add(a, (Scaled){-b.fraction, b.exponent});
}

static inline Scaled scaled_multiply(Scaled a, Scaled b) {
    return scaled_ldexp(a.fraction * b.fraction, a.exponent + b.exponent);
}

static inline Scaled scaled_times(Scaled a, double factor) {
    return scaled_multiply(a, scaled_of(factor));
}

static inline Scaled scaled_square(Scaled a) {
    return scaled_multiply(a, a);
}

static inline Scaled scaled_divide(Scaled a, Scaled b) {
    return scaled_ldexp(a.fraction / b.fraction, a.exponent - b.exponent);
}

/* a/b as a double. */
static inline double scaled_ratio(Scaled a, Scaled b) {
    return scaled_to_double(scaled_divide(a, b));
}

static inline Scaled scaled_sqrt(Scaled a) {
    const int odd = a.exponent % 2;
    return scaled_ldexp(sqrt(ldexp(a.fraction, odd)), (a.exponent - odd) / 2);
}

static inline Scaled scaled_abs(Scaled a) {
    return (Scaled){fabs(a.fraction), a.exponent};
}

static inline bool scaled_is_positive(Scaled a) {
    return a.fraction > 0;
}

/* The greater of a and 0, and 0 for a NaN. */
static inline Scaled scaled_positive_part(Scaled a) {
    return scaled_is_positive(a) ? a : (Scaled){0};
}

#endif
