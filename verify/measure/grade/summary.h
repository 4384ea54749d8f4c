/* Enclosures of the extreme errors of a chunk. They usually show that it changes no band and holds
 * no maximum, so that nothing need look at its inputs one by one. */
#ifndef ULPSCOPE_MEASURE_GRADE_SUMMARY_H
#define ULPSCOPE_MEASURE_GRADE_SUMMARY_H

#include "measure/tally.h"

/* METRIC_REL has only a greatest size, and a least of 0. A metric without inputs has a greatest of
 * -inf. */
typedef struct {
    Extremes of[METRIC_COUNT];
    uint32_t exceeded;          /* a bit for each broken limit that has its own witness */
    Bounds factors[MAX_LIMITS]; /* for those: the greatest of a violation */
} Summary;

_Static_assert(MAX_LIMITS <= 32, "each has a bit");

/* Takes the greatest factor of any input. Only one above 1 is surely that of a violation. */
static inline void summary_note_excess(Summary *summary, size_t which, Bounds factor) {
    summary->exceeded |= (uint32_t)1 << which;
    summary->factors[which] = (Bounds){factor.low > SLACK ? factor.low : 0, factor.high};
}

#define NO_EXTREMES ((Extremes){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline bool extremes_are_empty(const Extremes *extremes) {
    return extremes->greatest.high == -INFINITY;
}

/* An enclosure of the largest |error|. */
static inline Bounds extremes_size(const Extremes *extremes) {
    return (Bounds){greater(greater(extremes->greatest.low, -extremes->least.high), 0),
                    greater(extremes->greatest.high, -extremes->least.low)};
}

/* Returns at most the smallest |error|. */
static inline double least_size(const Extremes *extremes) {
    return sizes_within((Bounds){extremes->least.low, extremes->greatest.high}).low;
}

/* Adds to a band what is certain. True if the rest could not change it. */
static inline bool band_absorb(Band *band, const Extremes *extremes, double least) {
    const double low = extremes->least.low * BAND_SCALE;
    const double high = extremes->greatest.high * BAND_SCALE;
    if (extremes_are_empty(extremes) ||
        (low >= band->low && high <= band->high && greater(-low, high) < band->ceiling))
        return true;
    const Band at_least =
        band_with(*band, (Bounds){extremes->least.high, extremes->greatest.low}, least);
    const Band at_most =
        band_with(*band, (Bounds){extremes->least.low, extremes->greatest.high}, least);
    *band = at_least;
    return at_least.low == at_most.low && at_least.high == at_most.high &&
           at_least.ceiling == at_most.ceiling;
}

/* The same for each metric, with results of up to 32 bits. */
static inline bool cell_absorb(Cell *cell, const Summary *summary) {
    bool is_decided = true;
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        is_decided &= band_absorb(&cell->bands[metric], &summary->of[metric], NEGLIGIBLE_ERROR);
    return is_decided;
}

#endif
