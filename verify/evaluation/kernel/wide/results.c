/* What can be said of results without a reference. */
#include "base/util/hash.h"
#include "evaluation/kernel/wide/wide.h"

/* The hash has this many lanes at every vector width. Baselines hold it, so it is fixed. */
enum { HASH_LANES = 64, HASH_VECTORS = HASH_LANES / FLOAT_LANES, GROUP = 4 };

INLINE Words rotate_left(Words words, int bits) {
    return words << bits | words >> (32 - bits);
}

/* A bijection in each argument, so no single changed result can hide. */
INLINE Words absorb(Words state, Words first, Words second) {
    return rotate_left(rotate_left(state ^ first, 13) + second, 7) * 0x9e3779b1U;
}

/* Hashes the run, and finds the least and greatest bit pattern as signed integers. */
static uint64_t hash_and_bound(const float *results, int32_t *least_bits, int32_t *greatest_bits) {
    uint64_t lanes[HASH_LANES / 2];
    Ints least = (Ints)load_floats(results);
    Ints greatest = least;
    for (size_t group = 0; group < HASH_VECTORS; group += GROUP) {
        Words states[GROUP] = {{0}};
        for (size_t done = 0; done < RUN_SIZE; done += (size_t)2 * HASH_LANES) {
            Ints lows[GROUP];
            Ints highs[GROUP];
            UNROLLED for (size_t v = 0; v < GROUP; v++) {
                const float *next = results + done + (group + v) * FLOAT_LANES;
                const Ints first = (Ints)load_floats(next);
                const Ints second = (Ints)load_floats(next + HASH_LANES);
                states[v] = absorb(states[v], (Words)first, (Words)second);
                lows[v] = min_ints(first, second);
                highs[v] = max_ints(first, second);
            }
            least =
                min_ints(least, min_ints(min_ints(lows[0], lows[1]), min_ints(lows[2], lows[3])));
            greatest = max_ints(
                greatest, max_ints(max_ints(highs[0], highs[1]), max_ints(highs[2], highs[3])));
        }
        memcpy(lanes + group * FLOAT_LANES / 2, states, sizeof states);
    }
    *least_bits = ~greatest_int(~least);
    *greatest_bits = greatest_int(greatest);
    uint64_t hash = 0;
    for (size_t i = 0; i < HASH_LANES / 2; i++)
        hash += hash_mix(lanes[i] + i * 0x9e3779b97f4a7c15U);
    return hash;
}

Scan WIDE(scan_results)(const NumberType *type, Word *words) {
    float *results = &words->real;
    int32_t low;
    int32_t high;
    uint64_t hash = hash_and_bound(results, &low, &high);
    if (!type_is_floating(type))
        return (Scan){hash, word_value(type, (Word){.whole = low}),
                      word_value(type, (Word){.whole = high}), true};
    const float a = float_from_bits((uint32_t)low);
    const float b = float_from_bits((uint32_t)high);
    if ((low < 0) == (high < 0) && isfinite(b))
        return (Scan){hash, low < 0 ? b : a, low < 0 ? a : b, true};

    /* Of the negative results, the greatest pattern is the least value. */
    uint32_t most = 0;
    for (size_t i = 0; i < RUN_SIZE; i++)
        most = words[i].bits > most ? words[i].bits : most;
    if (low < 0 && isfinite(b) && isfinite(float_from_bits(most)))
        return (Scan){hash, float_from_bits(most), b, true};

    /* Some are not finite: order the patterns as ordinals are ordered. */
    const int32_t top = (int32_t)INFINITY_BITS;
    Ints least = top + (Ints){0};
    Ints greatest = ~least;
    Ints any_nan = {0};
    for (size_t done = 0; done < RUN_SIZE; done += FLOAT_LANES) {
        const Ints bits = (Ints)load_floats(results + done);
        const Ints is_nan = (bits & INT32_MAX) > top;
        const Ints key = bits ^ (bits >> 31 & INT32_MAX);
        least = min_ints(least, select_ints(is_nan, least, key));
        greatest = max_ints(greatest, select_ints(is_nan, greatest, key));
        any_nan |= is_nan;
        store_floats(results + done,
                     (Floats)select_ints(is_nan, (int32_t)QUIET_NAN_BITS + (Ints){0}, bits));
    }
    const bool has_nan = sum_of_counts(-any_nan) > 0;
    if (has_nan)
        hash = hash_and_bound(results, &low, &high);
    const float lowest = float_at(ORDINAL_OF_ZERO + ~greatest_int(~least));
    const float highest = float_at(ORDINAL_OF_ZERO + greatest_int(greatest));
    return (Scan){hash, lowest, highest, !has_nan && isfinite(lowest) && isfinite(highest)};
}

void WIDE(reverse_words)(const Word *restrict words, size_t count, Word *restrict reversed) {
    for (size_t i = 0; i < count; i++)
        reversed[count - 1 - i].bits = words[i].bits;
}

size_t WIDE(count_bits)(const Word *words, size_t count, uint32_t bits) {
    uint32_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += words[i].bits == bits;
    return found;
}

size_t WIDE(count_wide_bits)(const double *values, size_t count, uint64_t bits) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += double_bits(values[i]) == bits;
    return found;
}

size_t WIDE(count_outside)(const NumberType *type, const Word *words, size_t count, Bounds range) {
    const Word low = word_of(type, range.low);
    const Word high = word_of(type, range.high);
    uint32_t found = 0;
    if (type_is_floating(type))
        for (size_t i = 0; i < count; i++)
            found += (uint32_t)(words[i].real < low.real) + (uint32_t)(words[i].real > high.real);
    else
        for (size_t i = 0; i < count; i++)
            found +=
                (uint32_t)(words[i].whole < low.whole) + (uint32_t)(words[i].whole > high.whole);
    return found;
}

static size_t count_wholes_below(const Word *words, const Word *others, size_t count) {
    uint32_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += words[i].whole < others[i].whole;
    return found;
}

size_t WIDE(count_below)(const NumberType *type, const Word *words, const Word *others,
                         size_t count) {
    if (!type_is_floating(type))
        return count_wholes_below(words, others, count);
    Ints counts[2] = {{0}};
    size_t done = 0;
    for (; done + (size_t)2 * FLOAT_LANES <= count; done += (size_t)2 * FLOAT_LANES) {
        UNROLLED for (size_t v = 0; v < 2; v++) {
            const size_t at = done + v * FLOAT_LANES;
            counts[v] = count_greater(counts[v], load_floats(reals_in(others + at)),
                                      load_floats(reals_in(words + at)));
        }
    }
    size_t found = sum_of_counts(counts[0] + counts[1]);
    for (; done < count; done++)
        found += words[done].real < others[done].real;
    return found;
}

/* Words that add up to 0 in 32 bits are opposites, unless both are the least. In an unsigned type
 * only those are, for they are its 0. */
static size_t count_wholes_unlike(const NumberType *type, const Word *words, const Word *others,
                                  size_t count, bool is_odd) {
    const uint32_t is_unsigned = word_offset(type) != 0;
    uint32_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += is_odd ? (uint32_t)(words[i].bits + others[i].bits != 0) |
                              ((uint32_t)(words[i].bits == SIGN_BIT) ^ is_unsigned)
                        : words[i].bits != others[i].bits;
    return found;
}

size_t WIDE(count_unlike)(const NumberType *type, const Word *words, const Word *others,
                          size_t count, bool is_odd) {
    if (!type_is_floating(type))
        return count_wholes_unlike(type, words, others, count, is_odd);
    const uint32_t flip = is_odd ? SIGN_BIT : 0;
    uint32_t found = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t a = words[i].bits;
        const uint32_t b = others[i].bits;
        const uint32_t both_nan = (uint32_t)((a & ~SIGN_BIT) > INFINITY_BITS) &
                                  (uint32_t)((b & ~SIGN_BIT) > INFINITY_BITS);
        found += (uint32_t)((a ^ b) != flip) & ~both_nan;
    }
    return found;
}

void WIDE(widen_words)(const NumberType *type, const Word *words, size_t count, double *values) {
    const NumberType own = *type;
    size_t at = 0;
    for (; at + DOUBLE_LANES <= count; at += DOUBLE_LANES)
        store_doubles(values + at, load_values(&own, words + at));
    for (; at < count; at++)
        values[at] = word_value(&own, words[at]);
}

/* Of two zeros, a minimum or a maximum may be either. */
static void order_zeros(Scan *scan, const double *values, size_t count) {
    bool has_sign[2] = {false, false};
    for (size_t i = 0; i < count; i++)
        has_sign[signbit(values[i]) != 0] |= values[i] == 0;
    scan->least = scan->least != 0 ? scan->least : has_sign[1] ? -0.0 : 0;
    scan->greatest = scan->greatest != 0 ? scan->greatest : has_sign[0] ? 0 : -0.0;
}

Scan WIDE(scan_values)(const double *values, size_t count) {
    const Doubles infinity = doubles_of(INFINITY);
    Doubles least = infinity;
    Doubles greatest = -infinity;
    LongWords sum = {0};
    for (size_t at = 0; at < count; at += DOUBLE_LANES) {
        Doubles some = doubles_of(NAN);
        if (at + DOUBLE_LANES <= count)
            some = load_doubles(values + at);
        else
            memcpy(&some, values + at, (count - at) * sizeof(double));
        const Mask is_number = is_at_most(some, infinity);
        least = min_doubles(least, choose(is_number, some, infinity));
        greatest = max_doubles(greatest, choose(is_number, some, -infinity));
        const LongWords bits = (LongWords)choose(is_number, some, doubles_of(0));
        sum += bits ^ bits >> 32;
    }
    Scan scan = {.least = -greatest_double(-least), .greatest = greatest_double(greatest)};
    for (int lane = 0; lane < DOUBLE_LANES; lane++)
        scan.hash += sum[lane];
    if (scan.least == 0 || scan.greatest == 0)
        order_zeros(&scan, values, count);
    return scan;
}
