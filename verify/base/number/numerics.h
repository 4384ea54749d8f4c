/* The types and the floating-point mode of one approximation, and the values that it takes. */
#ifndef ULPSCOPE_BASE_NUMBER_NUMERICS_H
#define ULPSCOPE_BASE_NUMBER_NUMERICS_H

#include "base/number/ordinal.h"

#include <math.h>

/* Indexes whatever each argument has of its own. */
typedef enum { VARIABLE_X, VARIABLE_Y, MAX_ARITY } Variable;

static inline const char *variable_name(Variable variable) {
    return variable == VARIABLE_X ? "x" : "y";
}

typedef struct {
    union {
        NumberType arguments[MAX_ARITY];
        NumberType input; /* that of x, for code that knows only one argument */
    };
    NumberType result;
    NumberType arithmetic; /* of a formula */
    Rounding rounding;
    bool flushes; /* subnormals to zero */
    unsigned arity;
    bool y_comes_first; /* in a call */
} Numerics;

static inline Numerics default_numerics(void) {
    return (Numerics){.arguments = {float32_type, float32_type},
                      .result = float32_type,
                      .arithmetic = float32_type,
                      .arity = 1};
}

/* The variable at a position in a call; and by symmetry the position of a variable. */
static inline Variable variable_at(const Numerics *numerics, unsigned position) {
    return (Variable)(position ^ numerics->y_comes_first);
}

static inline const char *argument_name(const Numerics *numerics, int position) {
    return variable_name(variable_at(numerics, (unsigned)position));
}

static inline const NumberType *argument_type(const Numerics *numerics, unsigned position) {
    return &numerics->arguments[variable_at(numerics, position)];
}

/* All names, as they stand in a call. */
static inline const char *argument_names(const Numerics *numerics) {
    return numerics->arity == 1 ? "x" : numerics->y_comes_first ? "y, x" : "x, y";
}

/* The type of the last argument, which is x if there is only one. */
static inline const NumberType *last_type(const Numerics *numerics) {
    return &numerics->arguments[numerics->arity - 1];
}

static inline bool has_mixed_arguments(const Numerics *numerics) {
    return !same_type(&numerics->input, last_type(numerics));
}

static inline bool takes_same_arguments(const Numerics *a, const Numerics *b) {
    return a->arity == b->arity && same_type(&a->input, &b->input) &&
           same_type(last_type(a), last_type(b));
}

static inline bool is_float32_throughout(const Numerics *numerics) {
    return type_is_float32(&numerics->input) && type_is_float32(last_type(numerics)) &&
           type_is_float32(&numerics->result) && type_is_float32(&numerics->arithmetic);
}

/* Whether a formula works on the raw integers of its arguments, and gives that of its result. */
static inline bool has_integer_arithmetic(const Numerics *numerics) {
    return !type_is_floating(&numerics->arithmetic);
}

/* Whether an argument or the result has that type. */
static inline bool has_float64(const Numerics *numerics) {
    return type_is_float64(&numerics->input) || type_is_float64(last_type(numerics)) ||
           type_is_float64(&numerics->result);
}

/* No smaller reference overflows the result's type. */
static inline double least_overflow(const Numerics *numerics) {
    const NumberType *type = &numerics->result;
    if (type->saturates)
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

static inline double value_in_input(Input input, Variable variable) {
    return variable == VARIABLE_X ? input.x : input.y;
}

static inline bool has_flushed_argument(const Numerics *numerics, Input input) {
    return is_flushed(numerics, &numerics->input, input.x) ||
           is_flushed(numerics, last_type(numerics), input.y);
}

/* A place is an input, given by the ordinals of its arguments. */
typedef struct {
    Ordinal x;
    Ordinal y;
} Place;

#define NO_PLACE ((Place){ORDINAL_END, 0})

static inline Ordinal ordinal_in_place(Place place, Variable variable) {
    return variable == VARIABLE_X ? place.x : place.y;
}

static inline Variable other_variable(Variable variable) {
    return variable == VARIABLE_X ? VARIABLE_Y : VARIABLE_X;
}

/* Takes the ordinal of one variable, and that of the other. */
static inline Place place_with(Variable variable, Ordinal own, Ordinal other) {
    return variable == VARIABLE_X ? (Place){own, other} : (Place){other, own};
}

static inline bool is_place(Place place) {
    return place.x != ORDINAL_END;
}

/* Orders places by x, and then by y. */
static inline bool is_lower_place(Place a, Place b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

static inline bool same_place(Place a, Place b) {
    return a.x == b.x && a.y == b.y;
}

static inline Input input_at(const Numerics *numerics, Place place) {
    return (Input){value_at(&numerics->input, place.x),
                   numerics->arity > 1 ? value_at(last_type(numerics), place.y) : 0};
}

static inline Place place_of(const Numerics *numerics, Input input) {
    return (Place){ordinal_of(&numerics->input, input.x),
                   numerics->arity > 1 ? ordinal_of(last_type(numerics), input.y) : 0};
}

static inline bool same_input(Input a, Input b) {
    return double_bits(a.x) == double_bits(b.x) && double_bits(a.y) == double_bits(b.y);
}

#endif
