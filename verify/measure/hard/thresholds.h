/* Finds by bisection where the reference changes its class, which is its sign and whether it is 0,
 * subnormal, normal, beyond the range or NaN. So it finds zeros, poles, overflow and underflow. */
#ifndef ULPSCOPE_MEASURE_HARD_THRESHOLDS_H
#define ULPSCOPE_MEASURE_HARD_THRESHOLDS_H

#include "measure/hard/finder.h"

/* The inputs of one argument, while the other rests. */
typedef struct {
    Variable along;
    Ordinal resting;
} Row;

static inline Place row_at(Row row, Ordinal moving) {
    return place_with(row.along, moving, row.resting);
}

/* Returns the first input of another class than `low` that bisection comes upon, up to `high`.
 * That is ORDINAL_END if both have one class, or if the finder may judge no more. */
Ordinal find_threshold(Finder *finder, Row row, Ordinal low, Ordinal high);

/* Adds up to `room` thresholds of a row, outward from 1. It looks at about `rungs` places on each
 * side. */
void add_thresholds(Finder *finder, Row row, int rungs, int room);

/* Adds a few thresholds in each binade of a moderate size. */
void add_thresholds_in_binades(Finder *finder, Row row);

/* Adds an edge in a random row, if it has one. */
void add_edge(Finder *finder, Variable along);

#endif
