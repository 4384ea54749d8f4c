/* Holds two results for each input against each other. */
#include "evaluation/kernel/wide/wide.h"

_Static_assert(NEARNESS_STEP % DOUBLE_LANES == 0, "it takes whole vectors");

INLINE uint32_t distance_between(int32_t a, int32_t b) {
    return (uint32_t)(a > b ? a : b) - (uint32_t)(a > b ? b : a);
}

uint32_t WIDE(most_steps)(const NumberType *type, const Word *words, const Word *others,
                          size_t count) {
    uint32_t most = 0;
    if (!type_is_floating(type)) {
        for (size_t i = 0; i < count; i++) {
            const uint32_t steps = distance_between(words[i].whole, others[i].whole);
            most = steps > most ? steps : most;
        }
        return most;
    }
    for (size_t i = 0; i < count; i++) {
        const int32_t a = words[i].whole & INT32_MAX;
        const int32_t b = others[i].whole & INT32_MAX;
        const uint32_t is_special = (a > b ? a : b) >= (int32_t)INFINITY_BITS ? UINT32_MAX : 0;
        const uint32_t differs = words[i].bits != others[i].bits ? UINT32_MAX : 0;
        const uint32_t steps =
            distance_between(words[i].whole < 0 ? -a : a, others[i].whole < 0 ? -b : b) |
            (is_special & differs);
        most = steps > most ? steps : most;
    }
    return most;
}

BitGaps WIDE(measure_gaps)(const Word *words, const Word *others, size_t count) {
    Ints least = (Ints){0} + INT32_MAX;
    Ints greatest = (Ints){0} + INT32_MIN;
    Ints zeros = {0};
    for (size_t done = 0; done < count; done += (size_t)2 * FLOAT_LANES) {
        Words both[2][2];
        UNROLLED for (size_t v = 0; v < 2; v++) {
            memcpy(&both[0][v], words + done + v * FLOAT_LANES, sizeof(Words));
            memcpy(&both[1][v], others + done + v * FLOAT_LANES, sizeof(Words));
        }
        const Ints gaps[2] = {(Ints)(both[1][0] - both[0][0]), (Ints)(both[1][1] - both[0][1])};
        least = min_ints(least, min_ints(gaps[0], gaps[1]));
        greatest = max_ints(greatest, max_ints(gaps[0], gaps[1]));
        zeros -= (gaps[0] == 0) + (gaps[1] == 0);
    }
    BitGaps found = {INT32_MAX, INT32_MIN, count - sum_of_counts(zeros)};
    for (int lane = 0; lane < FLOAT_LANES; lane++) {
        found.least = least[lane] < found.least ? least[lane] : found.least;
        found.greatest = greatest[lane] > found.greatest ? greatest[lane] : found.greatest;
    }
    return found;
}

/* The middle of the results less the reference is half of (a - h) + (b - h) - 2 t. Each of those
 * four operations is rounded once. A result or a bound that is not finite leaves its input open. */
Nearness WIDE(count_nearer)(const NumberType *type, const Word *words, const Word *others,
                            ReferenceArrays references, size_t count) {
    const NumberType own = *type;
    const Doubles zero = doubles_of(0);
    const Doubles one = doubles_of(1);
    Doubles counts[3] = {zero, zero, zero};
    for (size_t at = 0; at < count; at += DOUBLE_LANES) {
        const Doubles a = load_values(&own, words + at);
        const Doubles b = load_values(&own, others + at);
        const Doubles head = load_doubles(references.head + at);
        const Doubles tail = load_doubles(references.tail + at);
        const Doubles margin =
            (abs_doubles(a - head) + abs_doubles(b - head) + abs_doubles(tail)) * (8 * EPS) +
            load_doubles(references.bound + at) * (2 * SLACK);
        const Doubles gap = b - a;
        const Doubles lead = flip_by(((a - head) + (b - head)) - (tail + tail), gap);
        const Mask differ = is_less(zero, abs_doubles(gap));
        counts[0] += choose(differ & is_less(margin, lead), one, zero);
        counts[1] += choose(differ & is_less(lead, -margin), one, zero);
        counts[2] += choose(is_at_most(abs_doubles(gap), zero), one, zero);
    }
    size_t sums[3] = {0, 0, 0};
    for (int kind = 0; kind < 3; kind++)
        for (int lane = 0; lane < DOUBLE_LANES; lane++)
            sums[kind] += (size_t)counts[kind][lane];
    return (Nearness){{sums[0], sums[1]}, count - sums[0] - sums[1] - sums[2]};
}
