/* Vectors of the width that the build asks for with VECTOR_PATH and VECTOR_BYTES. Arithmetic is
 * the compiler's; this adds what its vector extension lacks in C. */
#ifndef ULPSCOPE_EVALUATION_KERNEL_WIDE_VECTOR_H
#define ULPSCOPE_EVALUATION_KERNEL_WIDE_VECTOR_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#ifndef VECTOR_PATH
#define VECTOR_PATH portable
#define VECTOR_BYTES 16
#endif

#define JOIN_NOW(a, b) a##_##b
#define JOIN(a, b) JOIN_NOW(a, b)
#define QUOTE_NOW(word) #word
#define QUOTE(word) QUOTE_NOW(word)
#define WIDE(name) JOIN(name, VECTOR_PATH)

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

enum { FLOAT_LANES = VECTOR_BYTES / 4, DOUBLE_LANES = VECTOR_BYTES / 8 };

typedef float Floats __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t Ints __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t Words __attribute__((vector_size(VECTOR_BYTES)));
typedef double Doubles __attribute__((vector_size(VECTOR_BYTES)));
typedef int64_t Longs __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t LongWords __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t HalfInts __attribute__((vector_size(VECTOR_BYTES / 2)));

#ifdef __x86_64__
#include <immintrin.h>
#if VECTOR_BYTES == 64
#define X86(operation) _mm512_##operation
typedef __m512i Register;
#elif VECTOR_BYTES == 32
#define X86(operation) _mm256_##operation
typedef __m256i Register;
#else
#define X86(operation) _mm_##operation
#endif
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

INLINE Floats load_floats(const float *from) {
    Floats vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

INLINE void store_floats(float *to, Floats vector) {
    memcpy(to, &vector, sizeof vector);
}

INLINE Doubles load_doubles(const double *from) {
    Doubles vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

INLINE void store_doubles(double *to, Doubles vector) {
    memcpy(to, &vector, sizeof vector);
}

/* Conversions. The loads take DOUBLE_LANES floats: as doubles, or their bits without the sign as
 * whole numbers. */
#if VECTOR_BYTES == 64
INLINE Doubles load_widened(const float *from) {
    return _mm512_cvtps_pd(_mm256_loadu_ps(from));
}

INLINE Doubles to_doubles(HalfInts wholes) {
    return _mm512_cvtepi32_pd((__m256i)wholes);
}

INLINE Floats narrow(Doubles low, Doubles high) {
    return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(low)), _mm512_cvtpd_ps(high),
                              1);
}

INLINE Doubles widen_half(Floats both, int half) {
    return _mm512_cvtps_pd(half == 0 ? _mm512_castps512_ps256(both)
                                     : _mm512_extractf32x8_ps(both, 1));
}
#elif VECTOR_BYTES == 32
INLINE Doubles load_widened(const float *from) {
    return _mm256_cvtps_pd(_mm_loadu_ps(from));
}

INLINE Doubles to_doubles(HalfInts wholes) {
    return _mm256_cvtepi32_pd((__m128i)wholes);
}

INLINE Floats narrow(Doubles low, Doubles high) {
    return _mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low));
}

INLINE Doubles widen_half(Floats both, int half) {
    return _mm256_cvtps_pd(half == 0 ? _mm256_castps256_ps128(both)
                                     : _mm256_extractf128_ps(both, 1));
}
#else
INLINE Floats narrow(Doubles low, Doubles high) {
    return (Floats){(float)low[0], (float)low[1], (float)high[0], (float)high[1]};
}

INLINE Doubles widen_half(Floats both, int half) {
    return half == 0 ? (Doubles){both[0], both[1]} : (Doubles){both[2], both[3]};
}

INLINE Doubles load_widened(const float *from) {
    return (Doubles){from[0], from[1]};
}

INLINE Doubles to_doubles(HalfInts wholes) {
    return __builtin_convertvector(wholes, Doubles);
}
#endif

INLINE Doubles load_wholes(const int32_t *from) {
    HalfInts wholes;
    memcpy(&wholes, from, sizeof wholes);
    return to_doubles(wholes);
}

INLINE Doubles load_magnitude_bits(const float *from) {
    HalfInts bits;
    memcpy(&bits, from, sizeof bits);
    return to_doubles(bits & INT32_MAX);
}

/* By the bits, so that no mode of the processor can change a zero or a subnormal. */
INLINE Floats floats_of(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (Floats)(bits + (Ints){0});
}

INLINE Doubles doubles_of(double value) {
    int64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (Doubles)(bits + (Longs){0});
}

/* 0, 1, 2, ... */
INLINE Ints lane_numbers(void) {
    static const int32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    Ints vector;
    memcpy(&vector, numbers, sizeof vector);
    return vector;
}

INLINE Floats abs_floats(Floats a) {
    return (Floats)((Ints)a & INT32_MAX);
}

INLINE Doubles abs_doubles(Doubles a) {
    return (Doubles)((Longs)a & INT64_MAX);
}

/* `a`, negated where `sign` is negative. */
INLINE Doubles flip_by(Doubles a, Doubles sign) {
    return (Doubles)((Longs)a ^ ((Longs)sign & INT64_MIN));
}

INLINE Doubles power_below(Doubles size) {
    return (Doubles)((Longs)size & (Longs)doubles_of(INFINITY));
}

INLINE Doubles inverse_of_power(Doubles power) {
    return (Doubles)((LongWords)doubles_of(0x1p1023) - (LongWords)power);
}

INLINE Ints select_ints(Ints condition, Ints yes, Ints no) {
    return (condition & yes) | (~condition & no);
}

/* Conditions on doubles. Combine them with & | ~, and cast the result to Mask. */
#if VECTOR_BYTES == 64
typedef __mmask8 Mask;

INLINE Mask is_less(Doubles a, Doubles b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

INLINE Mask is_at_most(Doubles a, Doubles b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
}

INLINE Doubles choose(Mask condition, Doubles yes, Doubles no) {
    return _mm512_mask_blend_pd(condition, no, yes);
}
#else
typedef Longs Mask;

INLINE Mask is_less(Doubles a, Doubles b) {
    return (Mask)(a < b);
}

INLINE Mask is_at_most(Doubles a, Doubles b) {
    return (Mask)(a <= b);
}

INLINE Doubles choose(Mask condition, Doubles yes, Doubles no) {
#if VECTOR_BYTES == 32
    return _mm256_blendv_pd(no, yes, (Doubles)condition);
#else
    return (Doubles)((condition & (Longs)yes) | (~condition & (Longs)no));
#endif
}
#endif

/* Minima and maxima are not for NaN. */
#ifdef __x86_64__
#define min_floats X86(min_ps)
#define max_floats X86(max_ps)
#define min_doubles X86(min_pd)
#define max_doubles X86(max_pd)
#define sqrt_floats X86(sqrt_ps)
#define sqrt_doubles X86(sqrt_pd)
#elif defined(__aarch64__)
#define min_floats vminq_f32
#define max_floats vmaxq_f32
#define min_doubles vminq_f64
#define max_doubles vmaxq_f64
#define sqrt_floats vsqrtq_f32
#define sqrt_doubles vsqrtq_f64
#else
INLINE Floats min_floats(Floats a, Floats b) {
    return (Floats)select_ints(a < b, (Ints)a, (Ints)b);
}

INLINE Floats max_floats(Floats a, Floats b) {
    return (Floats)select_ints(a > b, (Ints)a, (Ints)b);
}

INLINE Doubles min_doubles(Doubles a, Doubles b) {
    return choose(is_less(a, b), a, b);
}

INLINE Doubles max_doubles(Doubles a, Doubles b) {
    return choose(is_less(b, a), a, b);
}

INLINE Floats sqrt_floats(Floats a) {
    for (int lane = 0; lane < FLOAT_LANES; lane++)
        a[lane] = sqrtf(a[lane]);
    return a;
}

INLINE Doubles sqrt_doubles(Doubles a) {
    return (Doubles){sqrt(a[0]), sqrt(a[1])};
}
#endif

/* The indices are cut to whole numbers. */
INLINE Floats gather_floats(const float *table, Floats indices) {
    const Ints wholes = __builtin_convertvector(indices, Ints);
#if VECTOR_BYTES == 64
    return _mm512_i32gather_ps((Register)wholes, table, sizeof(float));
#elif VECTOR_BYTES == 32
    return _mm256_i32gather_ps(table, (Register)wholes, sizeof(float));
#else
    return (Floats){table[wholes[0]], table[wholes[1]], table[wholes[2]], table[wholes[3]]};
#endif
}

INLINE Doubles gather_doubles(const double *table, Doubles indices) {
    for (int lane = 0; lane < DOUBLE_LANES; lane++)
        indices[lane] = table[(int32_t)indices[lane]];
    return indices;
}

/* `fused` always rounds once. `multiply_add` may round once or twice, whichever is faster. */
#if VECTOR_BYTES > 16
#define fused X86(fmadd_ps)
#define fused_doubles X86(fmadd_pd)
#define multiply_add X86(fmadd_ps)
#define multiply_add_doubles X86(fmadd_pd)

INLINE Ints min_ints(Ints a, Ints b) {
    return (Ints)X86(min_epi32)((Register)a, (Register)b);
}

INLINE Ints max_ints(Ints a, Ints b) {
    return (Ints)X86(max_epi32)((Register)a, (Register)b);
}
#else
INLINE Floats fused(Floats a, Floats b, Floats c) {
    for (int lane = 0; lane < FLOAT_LANES; lane++)
        a[lane] = fmaf(a[lane], b[lane], c[lane]);
    return a;
}

INLINE Doubles fused_doubles(Doubles a, Doubles b, Doubles c) {
    return (Doubles){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])};
}

INLINE Floats multiply_add(Floats a, Floats b, Floats c) {
    return a * b + c;
}

INLINE Doubles multiply_add_doubles(Doubles a, Doubles b, Doubles c) {
    return a * b + c;
}

INLINE Ints min_ints(Ints a, Ints b) {
    return select_ints(a < b, a, b);
}

INLINE Ints max_ints(Ints a, Ints b) {
    return select_ints(a > b, a, b);
}
#endif

/* The larger of |a| and b, which is not negative. */
INLINE Floats max_abs_floats(Floats a, Floats b) {
#if VECTOR_BYTES == 64
    enum { LARGER_MAGNITUDE_WITHOUT_SIGN = 11 };
    return _mm512_range_ps(a, b, LARGER_MAGNITUDE_WITHOUT_SIGN);
#else
    return max_floats(abs_floats(a), b);
#endif
}

/* Adds 1 to the lanes of `counts` where a > b. */
INLINE Ints count_greater(Ints counts, Floats a, Floats b) {
#if VECTOR_BYTES == 64
    return (Ints)_mm512_mask_sub_epi32((Register)counts, _mm512_cmp_ps_mask(a, b, _CMP_GT_OQ),
                                       (Register)counts, _mm512_set1_epi32(-1));
#else
    return counts - (a > b);
#endif
}

#if VECTOR_BYTES == 64
#define greatest_float _mm512_reduce_max_ps
#define greatest_double _mm512_reduce_max_pd

INLINE int32_t greatest_int(Ints a) {
    return _mm512_reduce_max_epi32((Register)a);
}
#else
INLINE float greatest_float(Floats a) {
    float greatest = a[0];
    for (int lane = 1; lane < FLOAT_LANES; lane++)
        greatest = a[lane] > greatest ? a[lane] : greatest;
    return greatest;
}

INLINE double greatest_double(Doubles a) {
    double greatest = a[0];
    for (int lane = 1; lane < DOUBLE_LANES; lane++)
        greatest = a[lane] > greatest ? a[lane] : greatest;
    return greatest;
}

INLINE int32_t greatest_int(Ints a) {
    int32_t greatest = a[0];
    for (int lane = 1; lane < FLOAT_LANES; lane++)
        greatest = a[lane] > greatest ? a[lane] : greatest;
    return greatest;
}
#endif

INLINE size_t sum_of_counts(Ints counts) {
    int32_t sum = 0;
    for (int lane = 0; lane < FLOAT_LANES; lane++)
        sum += counts[lane];
    return (size_t)sum;
}

/* The count is a multiple of 128. */
INLINE size_t count_bytes(const uint8_t *bytes, size_t count, uint8_t value) {
    uint32_t found = 0;
#if VECTOR_BYTES == 64
    for (size_t at = 0; at < count; at += VECTOR_BYTES)
        found += (uint32_t)__builtin_popcountll(
            _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(bytes + at), _mm512_set1_epi8((char)value)));
#else
    /* Sums of this many fit a byte, which lets the compiler keep them in bytes. */
    enum { PART = 128 };
    for (size_t at = 0; at < count; at += PART) {
        uint8_t in_part = 0;
        for (size_t i = 0; i < PART; i++)
            in_part = (uint8_t)(in_part + (bytes[at + i] == value));
        found += in_part;
    }
#endif
    return found;
}

/* Knuth's two-sum: returns a + b rounded, and sets what the rounding lost. */
INLINE Doubles add_exactly(Doubles a, Doubles b, Doubles *lost) {
    const Doubles sum = a + b;
    const Doubles b_part = sum - a;
    *lost = (a - (sum - b_part)) + (b - b_part);
    return sum;
}

#endif
