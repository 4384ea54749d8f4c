#include "base/number/places.h"

#include "base/util/hash.h"
#include "base/util/memory.h"

void places_add(Places *places, Place place) {
    places->places = grow(places->places, places->count, sizeof(Place));
    places->places[places->count++] = place;
}

void places_add_all(Places *places, const Places *more) {
    for (size_t i = 0; i < more->count; i++)
        places_add(places, more->places[i]);
}

void places_clear(Places *places) {
    free(places->places);
    *places = (Places){0};
}

uint64_t place_hash(Place place) {
    return hash_mix(hash_mix((uint64_t)place.x + GOLDEN_SECTION) + (uint64_t)place.y);
}

static int by_hash(const void *first, const void *second) {
    const Place *a = first;
    const Place *b = second;
    const uint64_t hashes[2] = {place_hash(*a), place_hash(*b)};
    return hashes[0] != hashes[1] ? (hashes[0] < hashes[1] ? -1 : 1)
                                  : is_lower_place(*b, *a) - is_lower_place(*a, *b);
}

void places_shuffle(Places *places) {
    if (places->count == 0)
        return;
    qsort(places->places, places->count, sizeof(Place), by_hash);
    size_t kept = 1;
    for (size_t i = 1; i < places->count; i++)
        if (!same_place(places->places[i], places->places[kept - 1]))
            places->places[kept++] = places->places[i];
    places->count = kept;
}

void places_thin(Places *places, size_t most) {
    places_shuffle(places);
    places->count = places->count < most ? places->count : most;
}

size_t places_index(const Places *places, Place place) {
    const Place *found =
        places->count > 0 ? bsearch(&place, places->places, places->count, sizeof(Place), by_hash)
                          : NULL;
    return found != NULL ? (size_t)(found - places->places) : places->count;
}

double sample_value(const NumberType *type, Stretch inputs, uint64_t random, bool is_by_value) {
    const double low = value_at(type, inputs.first);
    const double high = value_at(type, inputs.end - 1);
    const double share = (double)(random >> (64 - DBL_MANT_DIG)) * power_of_two(-DBL_MANT_DIG);
    return is_by_value && isfinite(high - low)
               ? type_round(type, lesser(low + (high - low) * share, high), ROUND_NEAREST).value
               : value_at(type, stretch_at(inputs, random % stretch_size(inputs)));
}

void places_drop_repeats(Places *places) {
    Places distinct = {0};
    places_add_all(&distinct, places);
    places_shuffle(&distinct);
    bool *is_taken = allocate(distinct.count, sizeof(bool));
    size_t kept = 0;
    for (size_t i = 0; i < places->count && distinct.count < places->count; i++) {
        const size_t index = places_index(&distinct, places->places[i]);
        if (!is_taken[index])
            places->places[kept++] = places->places[i];
        is_taken[index] = true;
    }
    places->count = distinct.count;
    free(is_taken);
    places_clear(&distinct);
}
