/* The kernels of one width, declared with the types that Kernels gives them. */
#ifndef ULPSCOPE_EVALUATION_KERNEL_WIDE_WIDE_H
#define ULPSCOPE_EVALUATION_KERNEL_WIDE_WIDE_H

#include "evaluation/kernel/kernels.h"
#include "evaluation/kernel/wide/vector.h"

/* clang-format off */
#define EACH_KERNEL(DO) \
    DO(run_formula) DO(scan_results) DO(count_bits) DO(count_outside) \
    DO(count_below) DO(count_unlike) DO(screen) DO(count_beyond) DO(expand_taylor) \
    DO(rotate) DO(combine_balls) DO(sift) DO(count_steps) DO(grade) \
    DO(run_formula_in_doubles) DO(clamp_references) DO(subtract_cubic) DO(measure_from_cubic) \
    DO(grade_limit) DO(count_code) DO(choose_balls) DO(grade_tolerance) DO(weigh) \
    DO(sum_balls) DO(sawtooth) DO(widen_words) DO(scan_values) DO(scan_errors) DO(reverse_words) \
    DO(count_wide_bits) DO(most_steps) DO(measure_gaps) DO(count_nearer) DO(run_integer_steps)
/* clang-format on */

extern const Kernels WIDE(table);

#define DECLARE_KERNEL(name) __typeof__(*WIDE(table).name) WIDE(name);
EACH_KERNEL(DECLARE_KERNEL)

/* The values of DOUBLE_LANES results. */
INLINE Doubles load_values(const NumberType *type, const Word *words) {
    return type_is_floating(type)
               ? load_widened(reals_in(words))
               : (load_wholes(&words->whole) + word_offset(type)) * type->least_ulp;
}

/* 2^n, with n cut to a whole number. Its product with a float is exact. */
INLINE Doubles power_of_whole(Doubles n) {
    const Doubles farthest = doubles_of(FARTHEST_SCALING);
    const Mask is_finite = is_less(abs_doubles(n), doubles_of(INFINITY));
    const Doubles held = choose(is_less(abs_doubles(n), farthest), n, flip_by(farthest, n));
    const HalfInts field = __builtin_convertvector(held, HalfInts) + DOUBLE_BIAS;
    const Doubles power = (Doubles)(__builtin_convertvector(field, Longs) << DOUBLE_FRACTION_BITS);
    return choose(is_finite, power, choose(is_less(n, doubles_of(0)), doubles_of(0), n));
}

#endif
