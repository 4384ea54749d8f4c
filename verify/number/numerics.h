/* The types and the floating-point mode of one approximation, and the values that it takes. */
#ifndef ULPSCOPE_NUMBER_NUMERICS_H
#define ULPSCOPE_NUMBER_NUMERICS_H

#include "number/ordinal.h"

#include <math.h>

typedef struct {
    NumberType input;
    NumberType result;
    NumberType arithmetic; /* of a formula */
    Rounding rounding;
    bool flushes;       /* subnormals to zero */
    bool takes_y;       /* a second argument, of the same type */
    bool y_comes_first; /* in a call */
} Numerics;

static inline Numerics default_numerics(void) {
    return (Numerics){.input = float32_type, .result = float32_type, .arithmetic = float32_type};
}

static inline bool is_float32_throughout(const Numerics *numerics) {
    return type_is_float32(&numerics->input) && type_is_float32(&numerics->result) &&
           type_is_float32(&numerics->arithmetic);
}

/* Whether an argument or the result has that type. */
static inline bool has_float64(const Numerics *numerics) {
    return type_is_float64(&numerics->input) || type_is_float64(&numerics->result);
}

/* No smaller reference overflows the result's type. */
static inline double least_overflow(const Numerics *numerics) {
    const NumberType *type = &numerics->result;
    if (!type->has_infinity)
        return INFINITY;
    const double ulp = power_of_two(type_ulp_exponent(type, double_exponent(type->greatest)));
    return type->greatest + (numerics->rounding == ROUND_NEAREST ? ulp / 2 : 0);
}

/* Whether it is flushed to 0, as an input or a result of this type. */
static inline bool is_flushed(const Numerics *numerics, const NumberType *type, double value) {
    return numerics->flushes && value != 0 && value > -type->least_normal &&
           value < type->least_normal && type_is_floating(type);
}

/* The arguments of one call. With only one, y is 0. */
typedef struct {
    double x;
    double y;
} Input;

static inline bool has_flushed_argument(const Numerics *numerics, Input input) {
    return is_flushed(numerics, &numerics->input, input.x) ||
           is_flushed(numerics, &numerics->input, input.y);
}

/* The same by their ordinals. */
typedef struct {
    Ordinal x;
    Ordinal y;
} Place;

#define NO_PLACE ((Place){ORDINAL_END, 0})

static inline bool is_place(Place place) {
    return place.x != ORDINAL_END;
}

/* By x, and then by y. */
static inline bool is_lower_place(Place a, Place b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

static inline bool same_place(Place a, Place b) {
    return a.x == b.x && a.y == b.y;
}

static inline Input input_at(const Numerics *numerics, Place place) {
    return (Input){value_at(&numerics->input, place.x),
                   numerics->takes_y ? value_at(&numerics->input, place.y) : 0};
}

static inline Place place_of(const Numerics *numerics, Input input) {
    return (Place){ordinal_of(&numerics->input, input.x),
                   numerics->takes_y ? ordinal_of(&numerics->input, input.y) : 0};
}

static inline bool same_input(Input a, Input b) {
    return double_bits(a.x) == double_bits(b.x) && double_bits(a.y) == double_bits(b.y);
}

#endif
