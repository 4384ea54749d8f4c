/* A growing list of places. `Places places = {0}` is empty. */
#ifndef ULPSCOPE_BASE_NUMBER_PLACES_H
#define ULPSCOPE_BASE_NUMBER_PLACES_H

#include "base/number/numerics.h"
#include "base/util/random.h"

#include <stddef.h>

typedef struct {
    Place *places;
    size_t count;
} Places;

void places_add(Places *places, Place place);
void places_add_all(Places *places, const Places *more);
void places_clear(Places *places);

/* Keeps each place once, in an order that looks random and depends only on the places. */
void places_shuffle(Places *places);

/* Keeps the first of each, in their order. */
void places_drop_repeats(Places *places);

/* Shuffles them, and keeps up to `most`. */
void places_thin(Places *places, size_t most);

/* The places are shuffled. Returns the count if the place is not among them. */
size_t places_index(const Places *places, Place place);

static inline bool places_have(const Places *places, Place place) {
    return places_index(places, place) < places->count;
}

/* Draws evenly from a stretch that is not empty. */
static inline Ordinal random_ordinal(Random *random, Stretch stretch) {
    return stretch_at(stretch, random_index(random, stretch_size(stretch)));
}

/* Turns random bits into a value of a stretch: evenly over its values, or over its real line if
 * that is bounded and is asked for. */
double sample_value(const NumberType *type, Stretch inputs, uint64_t random, bool is_by_value);

/* Baselines hold sums of these, so it is fixed. */
uint64_t place_hash(Place place);

#endif
