/* A sine and cosine of three terms and no division, for C99 and C++.
 *
 * The polynomial is eq. (10) of Bernd Kohler's "Cheap Sine with < 10^-4 Error" (2020). For all 2^32
 * inputs, with and without FMA (cheap-*.approx beside this file hold it to that):
 *
 *   - the absolute error is under 1e-4 for every finite input, and NaN and infinity give NaN;
 *   - no result is outside [-1, 1];
 *   - the sine is odd and the cosine even, bit for bit;
 *   - sin 0 = 0, cos 0 = 1, and the float nearest pi/2 has the sine 1.
 *
 * The `_turns` forms take a phase of which 1 is the whole circle, as an oscillator keeps it. They
 * are faster, and have the same guarantees, with 1/4 in place of pi/2.
 *
 * The error is absolute: near a zero the relative error is large. From 65536 radians up a slower
 * branch runs. -ffast-math lets the compiler undo the reduction, and is not covered. */
#ifndef CHEAP_SIN_H
#define CHEAP_SIN_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Where the target has FMA it is written out, which leaves a compiler nothing to contract. So there
 * are two sets of results, not one for each compiler. */
#ifndef CHEAP_SIN_FMA
#if defined(__GNUC__) && (defined(__FP_FAST_FMAF) || defined(__FMA__) || defined(__ARM_FEATURE_FMA))
#define CHEAP_SIN_FMA 1
#else
#define CHEAP_SIN_FMA 0
#endif
#endif

#define CHEAP_SIN_SIGN 0x80000000U
#define CHEAP_SIN_ONE 0x3f800000U
#define CHEAP_SIN_HUGE 0x47800000   /* 65536 */
#define CHEAP_SIN_HALVES 0x4a800000 /* 2^22: floats from here up are multiples of 1/2 */
#define CHEAP_SIN_WHOLES 0x4b000000 /* 2^23: and from here up, of 1 */
#define CHEAP_SIN_INFINITY 0x7f800000
#define CHEAP_SIN_NAN 0x7fc00000U
#define CHEAP_SIN_BLOCK 64

/* A part takes `is_cosine`, which must become a constant. */
#ifdef __GNUC__
#define CHEAP_SIN_PART static inline __attribute__((always_inline))
#define CHEAP_SIN_USUALLY(condition) __builtin_expect(condition, 1)
#else
#define CHEAP_SIN_PART static inline
#define CHEAP_SIN_USUALLY(condition) (condition)
#endif

static inline float cheap_sin_multiply_add(float a, float b, float c) {
#if CHEAP_SIN_FMA
    return __builtin_fmaf(a, b, c);
#else
    return a * b + c;
#endif
}

static inline uint32_t cheap_sin_bits(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float cheap_sin_float(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The bits of |x|. They are ordered as the values are. */
static inline int32_t cheap_sin_size(float x) {
    return (int32_t)(cheap_sin_bits(x) & ~CHEAP_SIN_SIGN);
}

static inline float cheap_sin_abs(float x) {
#ifdef __GNUC__
    return __builtin_fabsf(x);
#else
    return cheap_sin_float((uint32_t)cheap_sin_size(x));
#endif
}

/* sin r, with its sign flipped by `sign`. r may pass pi/2 a little, where the polynomial passes 1.
 */
static inline float cheap_sin_kernel(float r, uint32_t sign) {
    const float a = 0.9996436199979504F;   /*  0x1.ffd14ap-1 */
    const float b = -0.1655633385816708F;  /* -0x1.5312e0p-3 */
    const float c = 0.007471551686678179F; /*  0x1.e9a7d6p-8 */
    const float s = r * r;
    const float unit =
        cheap_sin_float(((cheap_sin_bits(r) ^ sign) & CHEAP_SIN_SIGN) | CHEAP_SIN_ONE);
    const float size =
        cheap_sin_abs(r) * cheap_sin_multiply_add(s, cheap_sin_multiply_add(s, c, b), a);
    const float limit =
        cheap_sin_abs(unit); /* 1; with a constant, compilers branch and do not take a minimum */
    return (size < limit ? size : limit) * unit;
}

/* Subtracts a multiple of pi in two parts (Cody and Waite). The first has 8 bits and the multiple
 * 16, so their product is exact; the second leaves an error under 3e-6. */
CHEAP_SIN_PART float cheap_sin_moderate(float x, int is_cosine) {
    const float per_pi = 0.318309886F;
    const float pi_high = 3.140625F;
    const float pi_low = 9.67653590e-4F;
    const float shift = 12582912.0F; /* 1.5 * 2^23: a sum with it is rounded to a whole number */
    const float angle = is_cosine ? cheap_sin_abs(x) : x;
    const float shifted = is_cosine ? cheap_sin_multiply_add(angle, per_pi, 0.5F) + shift
                                    : cheap_sin_multiply_add(angle, per_pi, shift);
#ifdef __FAST_MATH__ /* it would cancel the shift */
    const float count = (float)(cheap_sin_size(shifted) - cheap_sin_size(shift));
#else
    const float count = shifted - shift;
#endif
    const float multiple = is_cosine ? count - 0.5F : count;
    const float r = cheap_sin_multiply_add(multiple, -pi_low,
                                           cheap_sin_multiply_add(multiple, -pi_high, angle));
    return cheap_sin_kernel(r, cheap_sin_bits(shifted) << 31);
}

/* Word `index` of the bits of 1/(2 pi), where word 0 is its whole part. Masks and not a table, so
 * that a loop over this vectorises. */
static inline uint32_t cheap_sin_word(uint32_t index) {
    return (0x28be60dbU & (0U - (index == 1))) | (0x9391054aU & (0U - (index == 2))) |
           (0x7f09d5f4U & (0U - (index == 3))) | (0x7d4d3770U & (0U - (index == 4))) |
           (0x36d8a566U & (0U - (index == 5))) | (0x4f10e410U & (0U - (index == 6)));
}

/* Multiplies by just those 48 bits of 1/(2 pi) that decide the fraction of a turn (Payne and
 * Hanek). That leaves an error under 1e-6. Infinity and NaN give NaN. */
CHEAP_SIN_PART float cheap_sin_huge(float x, int is_cosine) {
    const float radians_per_unit = 1.46291808e-9F; /* 2 pi / 2^32 */
    const uint32_t quarter_turn = 1U << 30;
    const uint32_t size = (uint32_t)cheap_sin_size(x);
    const uint32_t significand = (size & 0x7fffff) | 0x800000;
    const uint32_t first_bit = (size >> 23) - 150 + 32;
    const uint32_t index = first_bit / 32;
    const uint32_t shift = first_bit % 32;
    const uint32_t middle = cheap_sin_word(index + 1);
    const uint32_t high = cheap_sin_word(index) << shift | middle >> 1 >> (31 - shift);
    const uint32_t low = middle << shift | cheap_sin_word(index + 2) >> 1 >> (31 - shift);
    const uint32_t turn = significand * high + ((significand >> 8) * (low >> 16) >> 8) +
                          (is_cosine ? 2 * quarter_turn : quarter_turn);
    const int32_t offset = (int32_t)(turn & ~CHEAP_SIN_SIGN) - (int32_t)quarter_turn;
    const float value = cheap_sin_kernel((float)offset * radians_per_unit,
                                         is_cosine ? turn : turn ^ cheap_sin_bits(x));
    return cheap_sin_float(cheap_sin_bits(value) |
                           (CHEAP_SIN_NAN & (0U - (size >= CHEAP_SIN_INFINITY))));
}

CHEAP_SIN_PART float cheap_sin_either(float x, int is_cosine) {
    return cheap_sin_size(x) < CHEAP_SIN_HUGE ? cheap_sin_moderate(x, is_cosine)
                                              : cheap_sin_huge(x, is_cosine);
}

/* Blocks of a fixed size, copied so that nothing can overlap, vectorise at -O2. */
CHEAP_SIN_PART void cheap_sin_either_array(float *out, const float *in, size_t count,
                                           int is_cosine) {
    size_t done = 0;
    for (; count - done >= CHEAP_SIN_BLOCK; done += CHEAP_SIN_BLOCK) {
        const float *x = in + done;
        float block[CHEAP_SIN_BLOCK];
        uint32_t strays = 0; /* in its sign bit: whether any input needs the other branch */
        if (cheap_sin_size(x[0]) < CHEAP_SIN_HUGE) {
            for (size_t i = 0; i < CHEAP_SIN_BLOCK; i++) {
                block[i] = cheap_sin_moderate(x[i], is_cosine);
                strays |= (uint32_t)(CHEAP_SIN_HUGE - 1 - cheap_sin_size(x[i]));
            }
        } else {
            for (size_t i = 0; i < CHEAP_SIN_BLOCK; i++) {
                block[i] = cheap_sin_huge(x[i], is_cosine);
                strays |= (uint32_t)(cheap_sin_size(x[i]) - CHEAP_SIN_HUGE);
            }
        }
        for (size_t i = 0; (strays & CHEAP_SIN_SIGN) != 0 && i < CHEAP_SIN_BLOCK; i++)
            block[i] = cheap_sin_either(x[i], is_cosine);
        memcpy(out + done, block, sizeof block);
    }
    for (; done < count; done++)
        out[done] = cheap_sin_either(in[done], is_cosine);
}

/* sin(2 pi r) for |r| <= 1/4. The coefficients are those above times powers of 2 pi. The second is
 * moved by one float, so that with and without FMA the result reaches 1 and never passes it. */
static inline float cheap_sin_turns_kernel(float r) {
    const float a = 6.28094625F;  /*  0x1.91fb06p+2 */
    const float b = -41.0680237F; /* -0x1.488b50p+5 */
    const float c = 73.1661377F;  /*  0x1.24aa20p+6 */
    const float s = r * r;
    return r * cheap_sin_multiply_add(s, cheap_sin_multiply_add(s, c, b), a);
}

/* Whether a phase has a fraction that matters. If not, the sine is 0 and the cosine 1. */
CHEAP_SIN_PART int cheap_sin_has_fraction(float turns, int is_cosine) {
    return cheap_sin_size(turns) < (is_cosine ? CHEAP_SIN_WHOLES : CHEAP_SIN_HALVES);
}

/* A sum with the shift is rounded to half turns for the sine, and to whole ones for the cosine. The
 * rest is exact. */
CHEAP_SIN_PART float cheap_sin_fraction(float turns, int is_cosine) {
    const float shift = cheap_sin_float(is_cosine ? CHEAP_SIN_WHOLES : CHEAP_SIN_HALVES);
    const float size = cheap_sin_abs(turns);
    const float shifted = size + shift;
#ifdef __FAST_MATH__ /* it would cancel the shift */
    const float nearest =
        (float)(cheap_sin_size(shifted) - cheap_sin_size(shift)) * (is_cosine ? 1.0F : 0.5F);
#else
    const float nearest = shifted - shift;
#endif
    if (is_cosine)
        return cheap_sin_turns_kernel(0.25F - cheap_sin_abs(size - nearest));
    const uint32_t sign = cheap_sin_bits(shifted) << 31 ^ (cheap_sin_bits(turns) & CHEAP_SIN_SIGN);
    return cheap_sin_float(cheap_sin_bits(cheap_sin_turns_kernel(size - nearest)) ^ sign);
}

/* A product with 0 keeps the sign, and makes NaN of infinity. */
CHEAP_SIN_PART float cheap_sin_no_fraction(float turns, int is_cosine) {
    return is_cosine ? turns * 0.0F + 1.0F : turns * 0.0F;
}

CHEAP_SIN_PART float cheap_sin_either_turns(float turns, int is_cosine) {
    return CHEAP_SIN_USUALLY(cheap_sin_has_fraction(turns, is_cosine))
               ? cheap_sin_fraction(turns, is_cosine)
               : cheap_sin_no_fraction(turns, is_cosine);
}

/* A mask in place of the branch lets a block vectorise. */
CHEAP_SIN_PART void cheap_sin_either_turns_array(float *out, const float *in, size_t count,
                                                 int is_cosine) {
    size_t done = 0;
    for (; count - done >= CHEAP_SIN_BLOCK; done += CHEAP_SIN_BLOCK) {
        const float *turns = in + done;
        float block[CHEAP_SIN_BLOCK];
        for (size_t i = 0; i < CHEAP_SIN_BLOCK; i++) {
            const uint32_t mask = 0U - (uint32_t)cheap_sin_has_fraction(turns[i], is_cosine);
            block[i] = cheap_sin_float(
                (cheap_sin_bits(cheap_sin_fraction(turns[i], is_cosine)) & mask) |
                (cheap_sin_bits(cheap_sin_no_fraction(turns[i], is_cosine)) & ~mask));
        }
        memcpy(out + done, block, sizeof block);
    }
    for (; done < count; done++)
        out[done] = cheap_sin_either_turns(in[done], is_cosine);
}

/* What follows is the interface. The array forms give the same bits as the scalar ones; an output
 * may be the input itself, but may not overlap it otherwise. */

static inline float cheap_sinf(float x) {
    return cheap_sin_either(x, 0);
}

static inline float cheap_cosf(float x) {
    return cheap_sin_either(x, 1);
}

static inline void cheap_sincosf(float x, float *sine, float *cosine) {
    *sine = cheap_sinf(x);
    *cosine = cheap_cosf(x);
}

static inline void cheap_sinf_array(float *out, const float *in, size_t count) {
    cheap_sin_either_array(out, in, count, 0);
}

static inline void cheap_cosf_array(float *out, const float *in, size_t count) {
    cheap_sin_either_array(out, in, count, 1);
}

static inline void cheap_sincosf_array(float *sines, float *cosines, const float *in,
                                       size_t count) {
    if (sines != in)
        cheap_sinf_array(sines, in, count);
    cheap_cosf_array(cosines, in, count);
    if (sines == in)
        cheap_sinf_array(sines, in, count);
}

static inline float cheap_sinf_turns(float turns) {
    return cheap_sin_either_turns(turns, 0);
}

static inline float cheap_cosf_turns(float turns) {
    return cheap_sin_either_turns(turns, 1);
}

static inline void cheap_sincosf_turns(float turns, float *sine, float *cosine) {
    *sine = cheap_sinf_turns(turns);
    *cosine = cheap_cosf_turns(turns);
}

static inline void cheap_sinf_turns_array(float *out, const float *in, size_t count) {
    cheap_sin_either_turns_array(out, in, count, 0);
}

static inline void cheap_cosf_turns_array(float *out, const float *in, size_t count) {
    cheap_sin_either_turns_array(out, in, count, 1);
}

static inline void cheap_sincosf_turns_array(float *sines, float *cosines, const float *in,
                                             size_t count) {
    if (sines != in)
        cheap_sinf_turns_array(sines, in, count);
    cheap_cosf_turns_array(cosines, in, count);
    if (sines == in)
        cheap_sinf_turns_array(sines, in, count);
}

#endif
