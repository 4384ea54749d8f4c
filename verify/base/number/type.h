/* The number types of inputs, results and arithmetic.
 *
 * A value of any type is held in a double, which keeps the sign of a zero and the payload of a NaN.
 * Fixed point is described as the subnormal range of a floating type, so that one formula gives the
 * ULP, the rank and the rounding of both. */
#ifndef ULPSCOPE_BASE_NUMBER_TYPE_H
#define ULPSCOPE_BASE_NUMBER_TYPE_H

#include "base/util/floats.h"

typedef enum { FAMILY_FLOATING, FAMILY_FIXED, FAMILY_INTEGER } Family;

typedef struct {
    char name[12]; /* as it was spelled */
    Family family;
    int bits;
    int precision; /* one ULP at 2^e is 2^(max(e, least_exponent) + 1 - precision) */
    int least_exponent;
    bool has_infinity;
    bool has_nan;
    bool saturates; /* or else it overflows to infinity, or for want of that to NaN */
    double least;   /* of the finite values */
    double greatest;
    double least_ulp;
    double least_normal; /* in fixed point, 1 LSB: relative error is taken from here up */
} NumberType;

extern const NumberType float32_type;
/* Only an arithmetic has this type, as a double cannot hold each of its values. */
extern const NumberType int64_type;

/* By a name such as float16, q15, uq8.8 or int8, in either case. False if there is no such type. */
bool type_named(const char *name, NumberType *type);
/* The names that have no parameters, and NULL after the last. */
const char *type_name_at(size_t index);

static inline bool type_is_floating(const NumberType *type) {
    return type->family == FAMILY_FLOATING;
}

static inline bool type_is_float32(const NumberType *type) {
    return type->precision == FLT_MANT_DIG && type_is_floating(type);
}

static inline bool type_is_float64(const NumberType *type) {
    return type->precision == DBL_MANT_DIG;
}

static inline bool type_is_fp8(const NumberType *type) {
    return type->bits == 8 && type_is_floating(type);
}

/* Whether both have the same values, as q15 and q1.15 have. */
bool same_values(const NumberType *a, const NumberType *b);
/* Whether they also overflow alike. */
bool same_type(const NumberType *a, const NumberType *b);

/* Bits above the type's own are ignored, and come back as 0. */
double type_value(const NumberType *type, uint64_t bits);
uint64_t type_bits(const NumberType *type, double value);

/* The exponent of one ULP, for a number from 2^exponent up to twice that. */
static inline int type_ulp_exponent(const NumberType *type, int exponent) {
    const bool is_spaced_evenly = exponent < type->least_exponent || !type_is_floating(type);
    return (is_spaced_evenly ? type->least_exponent : exponent) + 1 - type->precision;
}

/* One ULP at a finite value. */
double type_ulp(const NumberType *type, double value);

/* How many values lie from one finite value to another. */
uint64_t type_steps(const NumberType *type, double a, double b);

/* How many values a finite one is from 0, signed. In fixed point that is its raw integer. */
int64_t type_rank(const NumberType *type, double value);

/* Only a floating type has a -0. The result may be outside the type. */
static inline double type_negate(const NumberType *type, double value) {
    return type_is_floating(type) ? -value : 0 - value;
}

typedef enum { ROUND_NEAREST, ROUND_ZERO, ROUND_UP, ROUND_DOWN, ROUNDING_COUNT } Rounding;

typedef struct {
    double value;
    bool overflows; /* it would be outside the finite values, if the exponent had no limit */
} Rounded;

/* Ties go to even. A NaN becomes 0 in a type that has none. A NaN from an overflow has its sign. */
Rounded type_round(const NumberType *type, double value, Rounding rounding);

#endif
