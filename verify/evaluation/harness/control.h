/* Sets the processor's floating-point mode, for the harness and for formulas. It needs no libm on
 * the usual processors, for adding that could change what the user's symbols resolve to. */
#ifndef ULPSCOPE_EVALUATION_HARNESS_CONTROL_H
#define ULPSCOPE_EVALUATION_HARNESS_CONTROL_H

#include "evaluation/harness/mailbox.h"

#if defined __SSE__
/* The fields of MXCSR and of the x87 control word, from Intel's manual. */
static inline void set_rounding(uint32_t modes) {
    enum { SSE_SHIFT = 13, X87_SHIFT = 10, FIELD = 3 };
    const uint32_t field = (modes & MODE_ROUND_DOWN)      ? 1
                           : (modes & MODE_ROUND_UP)      ? 2
                           : (modes & MODE_ROUND_TO_ZERO) ? 3
                                                          : 0;
    uint16_t word = 0;
    __asm__ volatile("fnstcw %0" : "=m"(word));
    word = (uint16_t)((word & ~((uint32_t)FIELD << X87_SHIFT)) | field << X87_SHIFT);
    __asm__ volatile("fldcw %0" : : "m"(word));
    __builtin_ia32_ldmxcsr((__builtin_ia32_stmxcsr() & ~((uint32_t)FIELD << SSE_SHIFT)) |
                           field << SSE_SHIFT);
}

static inline void set_flushing(int flushes) {
    const uint32_t both = 1U << 15 | 1U << 6; /* FTZ and DAZ */
    __builtin_ia32_ldmxcsr((__builtin_ia32_stmxcsr() & ~both) | (flushes ? both : 0));
}
#elif defined __aarch64__ || (defined __arm__ && defined __ARM_FP)
/* The fields of FPCR and FPSCR, from Arm's manual. */
static inline void set_control_field(int shift, unsigned long width, unsigned long field) {
    unsigned long control;
#ifdef __aarch64__
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"((control & ~(width << shift)) | field << shift));
#else
    __asm__ volatile("vmrs %0, fpscr" : "=r"(control));
    __asm__ volatile("vmsr fpscr, %0" : : "r"((control & ~(width << shift)) | field << shift));
#endif
}

static inline void set_rounding(uint32_t modes) {
    enum { RMODE_SHIFT = 22 };
    set_control_field(RMODE_SHIFT, 3,
                      (modes & MODE_ROUND_UP)        ? 1
                      : (modes & MODE_ROUND_DOWN)    ? 2
                      : (modes & MODE_ROUND_TO_ZERO) ? 3
                                                     : 0);
}

static inline void set_flushing(int flushes) {
    enum { FZ_SHIFT = 24 };
    set_control_field(FZ_SHIFT, 1, flushes != 0);
}
#else
/* Whoever asks for a mode sees with current_modes that it has not come. */
static inline void set_rounding(uint32_t modes) {
    (void)modes;
}

static inline void set_flushing(int flushes) {
    (void)flushes;
}
#endif

/* What is not asked for stays as it is. */
static inline void enter_modes(uint32_t modes) {
    if (modes & ROUNDING_MODES)
        set_rounding(modes);
    if (modes & MODE_FLUSH_TO_ZERO)
        set_flushing(1);
}

static inline void leave_modes(uint32_t modes) {
    if (modes & ROUNDING_MODES)
        set_rounding(0);
    if (modes & MODE_FLUSH_TO_ZERO)
        set_flushing(0);
}

/* Floats are moved as their bits, which keeps a signalling NaN as it is. */
typedef uint32_t Bits __attribute__((may_alias));

/* Through memory, so that no compiler can fold or widen the operation before. */
static inline uint32_t stored_bits(float value) {
    volatile float stored = value;
    return *(volatile Bits *)&stored;
}

#if defined ULPSCOPE_BARE && !defined __ARM_FP && !defined __riscv_flen
/* Floats in software have no modes, and the experiment below would need their library. */
static inline uint32_t current_modes(void) {
    return 0;
}
#else
/* Found by experiment, which works the same on every processor. */
static inline uint32_t current_modes(void) {
    static volatile const float least_normal = 0x1p-126F;
    static volatile const float subnormal = 0x1p-127F;
    static volatile const float most_of_an_ulp = 0x1.8p-24F;
    static volatile const float one = 1;
    static volatile const float minus_one = -1;
    const int rounds_away_above = stored_bits(one + most_of_an_ulp) != stored_bits(one);
    const int rounds_away_below = stored_bits(minus_one - most_of_an_ulp) != stored_bits(minus_one);
    uint32_t modes = 0;
    if (stored_bits(least_normal * 0.5F) == 0)
        modes |= MODE_FLUSH_TO_ZERO;
    if (stored_bits(subnormal * 4) == 0)
        modes |= MODE_DENORMALS_ARE_ZERO;
    if (!rounds_away_above)
        modes |= rounds_away_below ? MODE_ROUND_DOWN : MODE_ROUND_TO_ZERO;
    else if (!rounds_away_below)
        modes |= MODE_ROUND_UP;
    return modes;
}
#endif

#endif
