/* Splits each reference into the nearest float and a remainder, and then works in float32.
 * measure/filter/sift.c says when that is certain, and bounds the roundings. */
#include "evaluation/kernel/wide/wide.h"

/* The exponent fields of 2^e and of 2^(23 - e), the inverse of its ULP, add up to this. */
enum { FIELD_SUM = 2 * FLOAT_BIAS + FRACTION_BITS };

INLINE Ints ranks_of(Floats values) {
    const Ints sign = (Ints)values >> 31;
    return (((Ints)values & INT32_MAX) ^ sign) - sign;
}

/* From the nearest float to the correctly rounded one, for a rest that is not 0. */
INLINE Ints step_to_correct(Rounding rounding, Floats nearest, Floats rest) {
    const Ints goes_up =
        rounding == ROUND_ZERO ? (Ints)((Words)nearest >> 31) : (Ints){0} + (rounding == ROUND_UP);
    return ((Ints)rest >> 31) + goes_up;
}

INLINE Floats unless(Ints is_stray, Floats value, float instead) {
    return (Floats)select_ints(is_stray, (Ints)floats_of(instead), (Ints)value);
}

INLINE Sifted sift_with(const float *results, ReferenceArrays references, Rounding rounding,
                        float *errors, uint32_t *steps, bool has_strays) {
    const double *head = references.head;
    const double *tail = references.tail;
    const double *bound = references.bound;
    const Floats infinity = floats_of(INFINITY);
    Floats least[2] = {infinity, infinity};
    Floats greatest[2] = {-infinity, -infinity};
    Floats relative = {0};
    Floats widest_bound = {0};
    Floats clearance = infinity;
    Ints least_size = (Ints)infinity;
    Ints greatest_size = {0};
    Words all_steps = {0};
    for (size_t at = 0; at < GRADE_SIZE; at += FLOAT_LANES) {
        const size_t half = at + DOUBLE_LANES;
        const Doubles heads[2] = {load_doubles(head + at), load_doubles(head + half)};
        const Floats nearest = narrow(heads[0], heads[1]);
        const Floats rest = narrow((heads[0] - widen_half(nearest, 0)) + load_doubles(tail + at),
                                   (heads[1] - widen_half(nearest, 1)) + load_doubles(tail + half));
        const Ints size = (Ints)nearest & INT32_MAX;
        least_size = min_ints(least_size, size);
        greatest_size = max_ints(greatest_size, size);

        /* One float down if the remainder points to zero, which at a power of two is a binade down.
         */
        const Ints exponent =
            (size + (((Ints)nearest ^ (Ints)rest) >> 31)) & (int32_t)INFINITY_BITS;
        const Floats per_ulp = (Floats)(((uint32_t)FIELD_SUM << FRACTION_BITS) - (Words)exponent);
        const Floats rest_in_ulps = abs_floats(rest) * per_ulp;
        const Floats bound_in_ulps =
            narrow(load_doubles(bound + at), load_doubles(bound + half)) * per_ulp;
        clearance =
            min_floats(clearance, min_floats(rest_in_ulps, 0.5F - rest_in_ulps) - bound_in_ulps);
        /* As integers, so that a NaN is the widest. */
        widest_bound = (Floats)max_ints((Ints)widest_bound, (Ints)bound_in_ulps & INT32_MAX);

        const Floats result = load_floats(results + at);
        const Floats error = (result - nearest) - rest;
        const Ints is_stray =
            has_strays ? ((Ints)result & INT32_MAX) >= (int32_t)INFINITY_BITS : (Ints){0};
        store_floats(errors + at, unless(is_stray, error, 0));
        least[0] = min_floats(least[0], unless(is_stray, error, INFINITY));
        greatest[0] = max_floats(greatest[0], unless(is_stray, error, -INFINITY));
        least[1] = min_floats(least[1], unless(is_stray, error * per_ulp, INFINITY));
        greatest[1] = max_floats(greatest[1], unless(is_stray, error * per_ulp, -INFINITY));
        relative = max_abs_floats(unless(is_stray, error, 0) / nearest, relative);

        Ints ranks[2] = {ranks_of(result), ranks_of(nearest)};
        if (rounding != ROUND_NEAREST)
            ranks[1] += step_to_correct(rounding, nearest, rest);
        const Words apart =
            ((Words)max_ints(ranks[0], ranks[1]) - (Words)min_ints(ranks[0], ranks[1])) &
            ~(Words)is_stray;
        all_steps |= apart;
        memcpy(steps + at, &apart, sizeof apart);
    }
    Sifted sifted = {.least = {-greatest_float(-least[0]), -greatest_float(-least[1])},
                     .greatest = {greatest_float(greatest[0]), greatest_float(greatest[1])},
                     .relative = greatest_float(relative),
                     .widest_bound = float_from_bits((uint32_t)greatest_int((Ints)widest_bound)),
                     .clearance = -greatest_float(-clearance),
                     .least_size = float_from_bits((uint32_t)~greatest_int(~least_size)),
                     .greatest_size = float_from_bits((uint32_t)greatest_int(greatest_size))};
    for (int lane = 0; lane < FLOAT_LANES; lane++)
        sifted.steps_bound |= all_steps[lane];
    return sifted;
}

Sifted WIDE(sift)(const float *results, bool is_finite, ReferenceArrays references,
                  Rounding rounding, float *errors, uint32_t *steps) {
    return is_finite ? sift_with(results, references, rounding, errors, steps, false)
                     : sift_with(results, references, rounding, errors, steps, true);
}

/* The bin of more than 2 steps is 3 more than the exponent of (steps - 1)/2. With its second bit
 * cleared, that cannot round up to the next power of two as a float. */
void WIDE(count_steps)(const uint32_t *steps, int last_bin, uint64_t *histogram) {
    _Alignas(VECTOR_BYTES) uint8_t bins[GRADE_SIZE];
    for (size_t i = 0; i < GRADE_SIZE; i++) {
        const uint32_t half = (steps[i] - 1) >> 1;
        const uint32_t field = float_bits((float)(int32_t)(half & ~(half >> 1))) >> FRACTION_BITS;
        const uint32_t is_few = 0 - (uint32_t)(steps[i] <= 2);
        bins[i] = (uint8_t)((steps[i] & is_few) | ((field - (FLOAT_BIAS - 3)) & ~is_few));
    }
    for (size_t left = GRADE_SIZE; left > 0 && last_bin >= 0; last_bin--) {
        const size_t found = count_bytes(bins, GRADE_SIZE, (uint8_t)last_bin);
        histogram[last_bin] += found;
        left -= found;
    }
}
