/* Ordinals number all bit patterns of a type from 0, by rising value. In a floating type that is:
 * NaNs with the sign set, -inf, ..., -0, +0, ..., +inf, the other NaNs. Those of float64 count
 * from +0 instead, so as to fit, and leave out the two outermost NaNs of each sign. */
#ifndef ULPSCOPE_BASE_NUMBER_ORDINAL_H
#define ULPSCOPE_BASE_NUMBER_ORDINAL_H

#include "base/number/type.h"

/* Counts the bit patterns of a type of up to 32 bits. */
static inline Ordinal ordinal_count(const NumberType *type) {
    return (Ordinal)1 << type->bits;
}

/* Returns the ordinal of +0. */
static inline Ordinal ordinal_of_zero(const NumberType *type) {
    return type->least < 0 && !type_is_float64(type) ? ordinal_count(type) / 2 : 0;
}

static inline Stretch all_ordinals(const NumberType *type) {
    return type_is_float64(type) ? (Stretch){ORDINAL_START + 2, ORDINAL_END - 1}
                                 : (Stretch){0, ordinal_count(type)};
}

/* These two take stretches that are too long for an Ordinal. */
static inline uint64_t stretch_size(Stretch stretch) {
    return (uint64_t)stretch.end - (uint64_t)stretch.first;
}

static inline Ordinal stretch_at(Stretch stretch, uint64_t index) {
    return (Ordinal)((uint64_t)stretch.first + index);
}

static inline Ordinal stretch_middle(Stretch stretch) {
    return stretch_at(stretch, stretch_size(stretch) / 2);
}

static inline bool stretch_covers(Stretch outer, Stretch inner) {
    return outer.first <= inner.first && outer.end >= inner.end;
}

/* The largest power of two up to `size` whose aligned stretches each have one sign. */
static inline Ordinal within_one_sign(const NumberType *type, Ordinal size) {
    return type_is_float64(type) ? size : earlier(size, ordinal_count(type) / 2);
}

/* The size is a power of two. */
static inline Ordinal next_multiple(Ordinal input, Ordinal size) {
    return (input | (size - 1)) + 1;
}

/* It ends before it starts if they do not meet. */
static inline Stretch stretch_overlap(Stretch a, Stretch b) {
    return (Stretch){later(a.first, b.first), earlier(a.end, b.end)};
}

static inline bool stretch_has(Stretch stretch, Ordinal input) {
    return input >= stretch.first && input < stretch.end;
}

Ordinal ordinal_of(const NumberType *type, double value);
uint64_t bits_at(const NumberType *type, Ordinal ordinal);

static inline double value_at(const NumberType *type, Ordinal ordinal) {
    return type_value(type, bits_at(type, ordinal));
}

/* The ordinal of the value that is nearest to a number. */
static inline Ordinal ordinal_near(const NumberType *type, double value) {
    return ordinal_of(type, type_round(type, value, ROUND_NEAREST).value);
}

/* A binade has the values of one sign from a power of two up to the next. The subnormals of one
 * sign count as one; so does the zero of fixed point. This is one past the last of the ordinal's.
 */
Ordinal binade_end(const NumberType *type, Ordinal ordinal);

/* The ordinal's binade; but a zero or an infinity is alone, and the NaNs of one sign are together.
 * So its finite values are evenly spaced, and have one sign. */
Stretch even_stretch(const NumberType *type, Ordinal ordinal);

/* Whether a linear axis would hide most binades that matter. */
bool spans_many_binades(const NumberType *type, double low, double high);

/* The signed count of binades from 0 to where a value begins, or with `past` to where it ends. */
double binades_to(const NumberType *type, double value, bool past);

/* Returns the inputs that are the negatives of these. The least value of fixed point has none. */
static inline Stretch negatives_of(const NumberType *type, Stretch inputs) {
    const Ordinal count = ordinal_count(type);
    const Ordinal sum = count + !type_is_floating(type);
    return (Stretch){sum - inputs.end, earlier(sum - inputs.first, count)};
}

#endif
