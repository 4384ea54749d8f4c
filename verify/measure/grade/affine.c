#include "measure/grade/affine.h"

#include <math.h>

/* Covers any underflow, and is far below the least error that counts. */
#define LEAST_BOUND 0x1p-940

/* For coefficients that are each within 2 eps of `size`. */
static Affine rounded_affine(double middle, double swing, double size, double bound) {
    bound = (bound + 4 * EPS * size + LEAST_BOUND) * SLACK;
    return bound < INFINITY ? (Affine){middle, swing, bound} : UNKNOWN_AFFINE;
}

static double size_of(Affine a) {
    return fabs(a.middle) + fabs(a.swing);
}

Affine affine_between(double low, double high) {
    if (low == high && isfinite(low))
        return (Affine){low, 0, 0};
    return rounded_affine(low / 2 + high / 2, 0, fabs(low) + fabs(high), high / 2 - low / 2);
}

Bounds affine_range(Affine a) {
    const double reach = fabs(a.swing) + a.bound;
    const double outward = reach > 0 ? (reach + 2 * EPS * size_of(a)) * SLACK : 0;
    return (Bounds){a.middle - outward, a.middle + outward};
}

Affine affine_negate(Affine a) {
    return (Affine){-a.middle, -a.swing, a.bound};
}

Affine affine_abs(Affine a) {
    const Bounds range = affine_range(a);
    return range.low >= 0    ? a
           : range.high <= 0 ? affine_negate(a)
                             : affine_between(0, greatest_size(range));
}

Affine affine_add(Affine a, Affine b) {
    return rounded_affine(a.middle + b.middle, a.swing + b.swing, size_of(a) + size_of(b),
                          a.bound + b.bound);
}

Affine affine_multiply(Affine a, Affine b) {
    return rounded_affine(
        a.middle * b.middle, a.middle * b.swing + a.swing * b.middle, size_of(a) * size_of(b),
        fabs(a.swing * b.swing) + size_of(a) * b.bound + size_of(b) * a.bound + a.bound * b.bound);
}

/* 1/(1 + z) = 1 - z + z^2/(1 + z), and here |z| <= 1/2. */
Affine affine_invert(Affine a) {
    const double inverse = 1 / a.middle;
    const double reach = (fabs(a.swing) + a.bound) * fabs(inverse);
    const Bounds range = affine_range(a);
    if (!(reach <= 0.5))
        return range.low > 0 || range.high < 0 ? affine_between(1 / range.high, 1 / range.low)
                                               : UNKNOWN_AFFINE;
    return rounded_affine(inverse, -a.swing * inverse * inverse, 2 * fabs(inverse),
                          (a.bound * fabs(inverse) + 2 * reach * reach) * fabs(inverse));
}

Affine affine_max(Affine a, Affine b) {
    const Bounds first = affine_range(a);
    const Bounds second = affine_range(b);
    if (first.low >= second.high)
        return a;
    if (second.low >= first.high)
        return b;
    return affine_between(greater(first.low, second.low), greater(first.high, second.high));
}
