#include "measure/conformance/enclosed.h"

#include <stdlib.h>

/* The sum and each end are rounded once. The sum of two doubles is 0 only if it is exact. */
Bounds split_range(Split reference) {
    const double value = reference.head + reference.tail;
    if (!isfinite(value + reference.bound))
        return (Bounds){-INFINITY, INFINITY};
    const bool is_double = reference.tail == 0 && reference.bound == 0;
    const double reach = is_double ? 0 : reference.bound * SLACK + 4 * EPS * fabs(value);
    return (Bounds){value - reach, value + reach};
}

/* All values near the head lie on the grid of half its ULP, even if it is a power of two. The
 * distance from the grid is exact before the tail is added, and that sum is rounded once. */
Answer is_value_of_type(const NumberType *type, Split reference, double unit) {
    const double head = reference.head;
    const bool is_double = reference.bound == 0 && reference.tail == 0;
    if (reference.bound == 0 && (isnan(head) || (head == 0 && is_double)))
        return isnan(head) ? NO : YES;
    /* The limits keep each product below exact. */
    enum { FARTHEST = 900 };
    const int scale = double_exponent(unit);
    const int exponent =
        type_ulp_exponent(type, head != 0 ? double_exponent(head) + scale : INT16_MIN) - scale;
    if (!(fabs(head) * unit <= greater(type->greatest, -type->least)) || abs(exponent) > FARTHEST ||
        (head != 0 && double_exponent(head) < later(exponent - FARTHEST, -FARTHEST)))
        return UNKNOWN;
    const double spacing = power_of_two(exponent - !is_double);
    const double offset = head - rint(head * power_of_two(!is_double - exponent)) * spacing;
    if (is_double)
        return offset == 0 ? YES : NO;
    const double distance = fabs(offset + reference.tail);
    const double clearance = lesser(distance * (1 - 2 * EPS), spacing - distance * (1 + 2 * EPS));
    return clearance > reference.bound * SLACK ? NO : UNKNOWN;
}

/* A quotient that underflows is too small, which no test here that gives YES can pass. */
Answer rounds_to_zero(const Numerics *numerics, Bounds range, double unit, Answer is_negative) {
    const Bounds sizes = sizes_within(range);
    const double step = numerics->result.least_ulp / unit;
    const Rounding rounding = numerics->rounding;
    if (sizes.high == 0)
        return YES;
    if (sizes.low > greater(step, DBL_MIN))
        return NO;
    if (rounding == ROUND_NEAREST)
        return sizes.high < step / 2 ? YES : sizes.low > greater(step / 2, DBL_MIN) ? NO : UNKNOWN;
    if (rounding != ROUND_ZERO && is_negative == UNKNOWN)
        return UNKNOWN;
    if (rounding == ROUND_ZERO || (rounding == ROUND_UP) == (is_negative == YES))
        return sizes.high < step ? YES : UNKNOWN;
    return sizes.low > 0 ? NO : UNKNOWN;
}

Circumstances circumstances_within(const NumberType *type, Bounds range, double unit,
                                   Answer is_result_tiny, Answer is_value) {
    const Bounds sizes = sizes_within(range);
    const double least_normal = type->least_normal / unit;
    if (!(sizes.high * unit < type->greatest)) {
        const double beyond = type->greatest / unit * (1 + power_of_two(2 - type->precision));
        return (Circumstances){sizes.low > beyond && isfinite(sizes.high) ? REFERENCE_OVERFLOW
                                                                          : REFERENCE_UNKNOWN,
                               NO, NO};
    }
    if (sizes.high == 0 || sizes.low >= greater(least_normal, DBL_MIN))
        return (Circumstances){REFERENCE_FINITE, NO, NO};
    const bool is_tiny = sizes.low > 0 && sizes.high < least_normal;
    const bool is_inexact = is_value == NO || sizes.high < type->least_ulp / unit;
    const bool rounds_to_tiny = sizes.high < (type->least_normal - type->least_ulp) / unit;
    return (Circumstances){REFERENCE_FINITE, is_tiny ? YES : UNKNOWN,
                           is_result_tiny == NO || is_value == YES ? NO
                           : is_result_tiny == YES && is_tiny && is_inexact && rounds_to_tiny
                               ? YES
                               : UNKNOWN};
}
