/* Floats and doubles as integers. The ordinals here are those of base/number/ordinal.h for float32.
 */
#ifndef ULPSCOPE_BASE_UTIL_FLOATS_H
#define ULPSCOPE_BASE_UTIL_FLOATS_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__FAST_MATH__) || (FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16)
#error "ulpscope needs IEEE arithmetic in which each operation is rounded to its own type"
#endif
_Static_assert(sizeof(1.0) == sizeof(double), "-fsingle-precision-constant would change results");

/* Wider than 32 bits, so that counts and one-past-the-end fit. */
typedef int64_t Ordinal;

/* Neighbouring inputs. */
typedef struct {
    Ordinal first;
    Ordinal end; /* one past the last */
} Stretch;

enum {
    FRACTION_BITS = FLT_MANT_DIG - 1,
    FLOAT_BIAS = FLT_MAX_EXP - 1,
    DOUBLE_FRACTION_BITS = DBL_MANT_DIG - 1,
    DOUBLE_BIAS = DBL_MAX_EXP - 1
};

#define SIGN_BIT 0x80000000U
#define INFINITY_BITS 0x7f800000U
#define QUIET_NAN_BITS 0x7fc00000U
#define ORDINAL_OF_ZERO ((Ordinal)SIGN_BIT)
#define FLOAT_COUNT ((Ordinal)1 << 32)
/* These lie below and above the ordinals of every type. */
#define ORDINAL_START INT64_MIN
#define ORDINAL_END INT64_MAX
#define BINADE_SIZE ((Ordinal)1 << FRACTION_BITS)

static inline uint32_t float_bits(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float float_from_bits(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint64_t double_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double double_from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The exponent is that of a normal double. */
static inline double power_of_two(int exponent) {
    return double_from_bits((uint64_t)(exponent + DOUBLE_BIAS) << DOUBLE_FRACTION_BITS);
}

/* floor(log2 |value|) for a normal double; -1023 for zero. */
static inline int double_exponent(double value) {
    return (int)(double_bits(value) << 1 >> (DOUBLE_FRACTION_BITS + 1)) - DOUBLE_BIAS;
}

static inline Ordinal float_ordinal(float value) {
    const uint32_t bits = float_bits(value);
    return (bits & SIGN_BIT) != 0 ? ~bits : bits | SIGN_BIT;
}

static inline uint32_t ordinal_bits(Ordinal ordinal) {
    const uint32_t key = (uint32_t)ordinal;
    return (key & SIGN_BIT) != 0 ? key & ~SIGN_BIT : ~key;
}

static inline float float_at(Ordinal ordinal) {
    return float_from_bits(ordinal_bits(ordinal));
}

/* The same bits, or both NaN: machines differ in which NaN they make. */
static inline bool same_result(double a, double b) {
    return double_bits(a) == double_bits(b) || (a != a && b != b);
}

typedef struct {
    double low;
    double high;
} Bounds;

/* Unlike fmin and fmax these compile to one instruction. Not for NaN. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

/* The least and the greatest absolute value. */
static inline Bounds sizes_within(Bounds range) {
    return (Bounds){greater(greater(range.low, -range.high), 0), greater(range.high, -range.low)};
}

static inline Ordinal earlier(Ordinal a, Ordinal b) {
    return a < b ? a : b;
}

static inline Ordinal later(Ordinal a, Ordinal b) {
    return a > b ? a : b;
}

static inline bool is_signalling(double value) {
    return isnan(value) && (double_bits(value) >> (DOUBLE_FRACTION_BITS - 1) & 1) == 0;
}

static inline double greatest_size(Bounds range) {
    return greater(-range.low, range.high);
}

/* This is for qsort. */
static inline int compare_doubles(const void *first, const void *second) {
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

#endif
