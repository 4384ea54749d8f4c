/* Decides each input in doubles, or marks it undecided. The reference is h + t within b, and
 * |t| <= eps |h|.
 *
 * A comparison with a boundary B computes (h - B) + t. If h is within a factor 2 of B, the
 * subtraction is exact (Sterbenz), and if not, t is too small to matter. Either way the result has
 * the right sign and is within 3 eps of itself, which SLACK on b covers. So a reference that is 1 -
 * 2^-300 is known to be below 1. The boundaries are the ends of the binade, and the nearest
 * midpoint or, for a directed rounding, the nearest value of the type.
 *
 * The error is result - h - t. Two-sum gives result - h = difference + lost exactly, and only
 * rest = t - lost is rounded. So the error is difference - rest within b + eps |rest|. The error's
 * bound has more of |rest|, for grade_limit. */
#include "evaluation/kernel/wide/wide.h"

#define WHOLE 0x1p52 /* adding it rounds a small positive number to a whole one */

/* In units of the least ULP, 2^-149, this is still under the judge's NEGLIGIBLE_ERROR. */
#define NIL_IN_ANY_UNIT 0x1p-852

typedef struct {
    Doubles least_low;
    Doubles least_high;
    Doubles greatest_low;
    Doubles greatest_high;
} LaneExtremes;

INLINE void extend(LaneExtremes *extremes, Mask counts, Doubles low, Doubles high) {
    extremes->least_low =
        choose(counts, min_doubles(extremes->least_low, low), extremes->least_low);
    extremes->least_high =
        choose(counts, min_doubles(extremes->least_high, high), extremes->least_high);
    extremes->greatest_low =
        choose(counts, max_doubles(extremes->greatest_low, low), extremes->greatest_low);
    extremes->greatest_high =
        choose(counts, max_doubles(extremes->greatest_high, high), extremes->greatest_high);
}

INLINE Extremes across_lanes(const LaneExtremes *extremes) {
    return (Extremes){
        {-greatest_double(-extremes->least_low), -greatest_double(-extremes->least_high)},
        {greatest_double(extremes->greatest_low), greatest_double(extremes->greatest_high)}};
}

INLINE Doubles whole_to_double(LongWords whole) {
    return (Doubles)(whole | (LongWords)doubles_of(WHOLE)) - WHOLE;
}

INLINE Mask has_bin(const int64_t *codes) {
    LongWords code;
    memcpy(&code, codes, sizeof code);
    return is_less(whole_to_double(code), doubles_of(WORD_BINS));
}

INLINE Doubles spread_for(int code) {
    return doubles_of(power_of_two(code - 1));
}

INLINE Doubles ulp_at(const NumberType *type, Doubles power) {
    return max_doubles(power * power_of_two(1 - type->precision), doubles_of(type->least_ulp));
}

/* Returns the rank of a size that is this many of its own ULPs. */
INLINE Doubles rank_of(const NumberType *type, Doubles ulp, Doubles in_ulps) {
    const Doubles binades = whole_to_double(
        ((LongWords)ulp - (LongWords)doubles_of(type->least_ulp)) >> DOUBLE_FRACTION_BITS);
    return multiply_add_doubles(binades, doubles_of(power_of_two(type->precision - 1)), in_ulps);
}

INLINE Doubles rank_of_results(const NumberType *type, const Word *results) {
    if (type_is_float32(type))
        return load_magnitude_bits(reals_in(results));
    const Doubles size = abs_doubles(load_values(type, results));
    const Doubles ulp = ulp_at(type, power_below(size));
    return rank_of(type, ulp, size * inverse_of_power(ulp));
}

/* Rounds the size of the reference h + t, in ULPs. `past` is its distance from the boundary. */
INLINE Doubles round_size(Rounding rounding, Doubles h, Doubles t, Doubles per_ulp, Doubles *past) {
    const Doubles in_ulps = abs_doubles(h) * per_ulp;
    const Doubles nearest = (in_ulps + WHOLE) - WHOLE;
    const Doubles offset = in_ulps - nearest;
    const Doubles zero = doubles_of(0);
    /* The way from the nearest value that leads to another: +1 is away from 0. */
    Doubles way;
    if (rounding == ROUND_NEAREST) {
        way = flip_by(doubles_of(1), offset);
        *past = multiply_add_doubles(flip_by(flip_by(t, h), offset), per_ulp,
                                     abs_doubles(offset) - 0.5);
    } else {
        way = rounding == ROUND_ZERO ? doubles_of(-1)
                                     : flip_by(doubles_of(rounding == ROUND_UP ? 1 : -1), h);
        *past = multiply_add_doubles(flip_by(t, h), per_ulp, offset) * way;
    }
    return choose(is_less(zero, *past), nearest + way, nearest);
}

/* The work is in three short loops, because one long one would wait on its own chain of results. */

/* The error, and the binade. `room` is negative if the bound leaves the binade open. */
static void measure(const NumberType type, const Word *results, ReferenceArrays references,
                    size_t count, Grades *grades, double *room) {
    const Doubles least_normal = doubles_of(type.least_normal);
    for (size_t at = 0; at < count; at += DOUBLE_LANES) {
        const Doubles h = load_doubles(references.head + at);
        const Doubles t = load_doubles(references.tail + at);
        const Doubles b = load_doubles(references.bound + at) * SLACK;
        Doubles lost;
        const Doubles difference = add_exactly(load_values(&type, results + at), -h, &lost);
        const Doubles rest = t - lost;
        const Doubles error_bound = multiply_add_doubles(abs_doubles(rest), doubles_of(4 * EPS), b);
        store_doubles(grades->difference + at, difference);
        store_doubles(grades->tail + at, rest);
        store_doubles(grades->error_bound + at, error_bound);

        /* Just below a power of two the head is that power, and the tail points to zero. */
        const Doubles size = abs_doubles(h);
        const Doubles excess = flip_by(t, h);
        const Doubles own_power =
            power_below(choose(is_less(excess, doubles_of(0)), size * (1 - EPS), size));
        const Mask is_normal = is_at_most(least_normal, own_power);
        const Doubles power = max_doubles(own_power, least_normal);
        const Doubles above = (max_doubles(own_power + own_power, least_normal) - size) - excess;
        const Doubles inside =
            choose(is_normal, min_doubles(above, (size - power) + excess), above) - b;
        /* The binade is no matter to an error that counts as 0 in any unit. */
        const Doubles nil =
            min_doubles(NIL_IN_ANY_UNIT - (abs_doubles(difference - rest) + error_bound),
                        power - 2 * least_normal);
        store_doubles(room + at, max_doubles(inside, nil));
        store_doubles(grades->ulp + at, ulp_at(&type, power));
        store_doubles(grades->magnitude + at, choose(is_normal, size, doubles_of(0)));
    }
}

/* Rounds the reference, and counts the steps from there to the result. */
static void assign_codes(const Numerics *numerics, const Word *results, ReferenceArrays references,
                         size_t count, Grades *grades, const double *room) {
    const NumberType type = numerics->result;
    const Rounding rounding = numerics->rounding;
    const Doubles overflow = doubles_of(least_overflow(numerics) / SLACK);
    const Doubles infinity = doubles_of(INFINITY);
    LongWords present = {0};
    for (size_t at = 0; at < count; at += DOUBLE_LANES) {
        const Doubles h = load_doubles(references.head + at);
        const Doubles b = load_doubles(references.bound + at) * SLACK;
        const Doubles ulp = load_doubles(grades->ulp + at);
        const Doubles per_ulp = inverse_of_power(ulp);
        Doubles past;
        const Doubles rounded =
            round_size(rounding, h, load_doubles(references.tail + at), per_ulp, &past);
        const Doubles result = load_values(&type, results + at);
        const Doubles steps = abs_doubles(flip_by(rank_of_results(&type, results + at), result) -
                                          flip_by(rank_of(&type, ulp, rounded), h));

        /* The code is 1 more than the exponent of `spread`. */
        const Doubles certainty =
            min_doubles(abs_doubles(past) - b * per_ulp, load_doubles(room + at));
        Doubles spread = max_doubles(steps + steps - 1, doubles_of(0.5));
        spread = choose(is_at_most(doubles_of(0), certainty), spread, spread_for(CODE_UNDECIDED));
        spread = choose(is_less(abs_doubles(result), infinity), spread, spread_for(CODE_MISMATCH));
        spread = choose(is_at_most(result, infinity), spread, spread_for(CODE_STRAY_NAN));
        spread = choose(is_less(abs_doubles(h) + b, overflow), spread, spread_for(CODE_UNDECIDED));
        const LongWords code = ((LongWords)spread >> DOUBLE_FRACTION_BITS) - (DOUBLE_BIAS - 1);
        present |= ((LongWords){0} + 1) << code;
        memcpy(grades->code + at, &code, sizeof code);
    }
    grades->codes_present = 0;
    for (int lane = 0; lane < DOUBLE_LANES; lane++)
        grades->codes_present |= present[lane];
}

/* The bounds are derived at ERROR_ROUNDING_IN_DOUBLES. */
static void find_extremes(size_t count, Grades *grades) {
    const Doubles infinity = doubles_of(INFINITY);
    LaneExtremes absolute = {infinity, infinity, -infinity, -infinity};
    LaneExtremes in_ulps = absolute;
    LaneExtremes relative = absolute;
    for (size_t at = 0; at < count; at += DOUBLE_LANES) {
        const Mask is_binned = has_bin(grades->code + at);
        const Doubles error_bound = load_doubles(grades->error_bound + at);
        const Doubles error =
            load_doubles(grades->difference + at) - load_doubles(grades->tail + at);
        const Doubles full_bound = multiply_add_doubles(
            abs_doubles(error), doubles_of(ERROR_ROUNDING_IN_DOUBLES), error_bound);
        const Doubles per_ulp = inverse_of_power(load_doubles(grades->ulp + at));
        extend(&absolute, is_binned, error - full_bound, error + full_bound);
        extend(&in_ulps, is_binned, (error - full_bound) * per_ulp, (error + full_bound) * per_ulp);

        const Doubles size = load_doubles(grades->magnitude + at);
        const Doubles inverse = 1 / size;
        const Doubles ratio = abs_doubles(error) * inverse;
        const Doubles ratio_bound =
            multiply_add_doubles(multiply_add_doubles(ratio, error_bound, full_bound),
                                 inverse + inverse, ratio * ERROR_ROUNDING_IN_DOUBLES);
        extend(&relative, (Mask)(is_binned & is_less(doubles_of(0), size)), ratio - ratio_bound,
               ratio + ratio_bound);
    }
    grades->absolute = across_lanes(&absolute);
    grades->in_ulps = across_lanes(&in_ulps);
    grades->relative = across_lanes(&relative).greatest;
}

void WIDE(grade)(const Numerics *numerics, const Word *results, ReferenceArrays references,
                 size_t count, Grades *grades) {
    _Alignas(VECTOR_BYTES) double room[GRADE_SIZE];
    measure(numerics->result, results, references, count, grades, room);
    assign_codes(numerics, results, references, count, grades, room);
    find_extremes(count, grades);
}

/* The excess is (|difference| - scale limit) -+ rest. The first subtraction rounds by eps of the
 * excess and of the rest, which SLACK and the error's bound cover. The limit is known within its
 * bounds. A scale that is the reference's size is off by b, and by eps for t, and its product is
 * rounded. */
void WIDE(grade_limit)(const Grades *grades, const double *scales, double scale_slack, Bounds limit,
                       size_t count, int64_t *states) {
    const double relative_bound =
        (limit.high - limit.low) + (scale_slack > 0 ? limit.high * (4 * EPS) : 0);
    const double bound_factor = (1 + scale_slack * limit.high) * SLACK;
    for (size_t at = 0; at < count; at += DOUBLE_LANES) {
        const Doubles difference = load_doubles(grades->difference + at);
        const Doubles tail = load_doubles(grades->tail + at);
        const Doubles scale = scales != NULL ? load_doubles(scales + at) : doubles_of(1);
        const Doubles sign = difference - tail;
        const Doubles excess =
            (flip_by(difference, sign) - scale * limit.low) - flip_by(tail, sign);
        const Doubles bound = load_doubles(grades->error_bound + at) * bound_factor +
                              scale * (relative_bound * SLACK);
        const Mask counts = (Mask)(has_bin(grades->code + at) & is_less(doubles_of(0), scale));
        const Doubles unless_held =
            choose(is_less(bound, excess), doubles_of(WHOLE + (double)LIMIT_BROKEN),
                   doubles_of(WHOLE + (double)LIMIT_UNDECIDED));
        const Doubles state = choose((Mask)(counts & is_less(-bound, excess)), unless_held,
                                     doubles_of(WHOLE + (double)LIMIT_HOLDS));
        const Longs whole = (Longs)state - (Longs)doubles_of(WHOLE);
        memcpy(states + at, &whole, sizeof whole);
    }
}

INLINE Doubles factors_at(Doubles sizes, Doubles limits, Doubles margin) {
    return choose(is_less(sizes, margin), doubles_of(0), sizes / max_doubles(limits, margin));
}

/* The sizes are enclosed as in find_extremes. The ends of a limit are rounded twice, which the
 * doubled share of the size covers. */
Bounds WIDE(grade_tolerance)(const Grades *grades, const double *scales, double scale_slack,
                             const Balls *limits, double margin, size_t count, int64_t *states) {
    const Doubles zero = doubles_of(0);
    const Doubles margins = doubles_of(margin);
    Doubles greatest[2] = {zero, zero};
    for (size_t at = 0; at < count; at += DOUBLE_LANES) {
        const Doubles scale = scales != NULL ? load_doubles(scales + at) : doubles_of(1);
        const Doubles inverse = scale_slack > 0 ? 1 / scale : inverse_of_power(scale);
        const Doubles error_bound = load_doubles(grades->error_bound + at);
        const Doubles size =
            abs_doubles(load_doubles(grades->difference + at) - load_doubles(grades->tail + at)) *
            inverse;
        const Doubles size_bound = error_bound * (1 + scale_slack * (1 + 2 * size)) * inverse +
                                   size * (2 * ERROR_ROUNDING_IN_DOUBLES);
        const Doubles value = load_doubles(limits->value + at);
        const Doubles bound = load_doubles(limits->bound + at) * SLACK;
        const Mask is_known = is_less(abs_doubles(value) + bound, doubles_of(INFINITY));
        const Doubles low = choose(is_known, max_doubles(value - bound - margin, zero), zero);
        const Doubles high =
            choose(is_known, choose(is_at_most(value + bound, zero), zero, value + bound + margin),
                   doubles_of(INFINITY));
        Doubles places = doubles_of((double)at);
        for (int lane = 0; lane < DOUBLE_LANES; lane++)
            places[lane] += lane;
        const Mask counts =
            (Mask)(has_bin(grades->code + at) & is_less(zero, scale) &
                   is_less(places, doubles_of((double)count)) & is_less(low, size + size_bound));
        const Doubles unless_held =
            choose(is_less(high, size - size_bound), doubles_of(WHOLE + (double)LIMIT_BROKEN),
                   doubles_of(WHOLE + (double)LIMIT_UNDECIDED));
        const Doubles state = choose(counts, unless_held, doubles_of(WHOLE + (double)LIMIT_HOLDS));
        const Longs whole = (Longs)state - (Longs)doubles_of(WHOLE);
        memcpy(states + at, &whole, sizeof whole);
        greatest[0] = max_doubles(
            greatest[0], choose(counts, factors_at(size - size_bound, high, margins), zero));
        greatest[1] = max_doubles(
            greatest[1], choose(counts, factors_at(size + size_bound, low, margins), zero));
    }
    return (Bounds){greatest_double(greatest[0]) * (1 - 8 * EPS),
                    greatest_double(greatest[1]) * (1 + 8 * EPS)};
}

size_t WIDE(count_code)(const int64_t *codes, size_t count, int64_t code) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += codes[i] == code;
    return found;
}
