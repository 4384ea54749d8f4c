/* Exact operations on vectors of floats or of doubles.
 *
 * Whoever includes this defines Lanes, the type of a vector; Lane, that of one number; Flags, that
 * of a comparison's result; LEAST_WHOLE, from which on all numbers are whole; and
 * ABS. */
#ifndef ULPSCOPE_EVALUATION_KERNEL_WIDE_LANES_H
#define ULPSCOPE_EVALUATION_KERNEL_WIDE_LANES_H

#include "evaluation/kernel/wide/wide.h"

INLINE Lanes where(Flags condition, Lanes yes, Lanes no) {
    return (Lanes)((condition & (Flags)yes) | (~condition & (Flags)no));
}

/* By the bits, so that no mode of the processor can change a zero. */
INLINE Lanes one_if(Flags condition) {
    return (Lanes)(condition & (Flags)((Lanes){0} + 1));
}

INLINE Lanes with_sign(Lanes a, Lanes sign) {
    return (Lanes)((Flags)ABS(a) | ((Flags)sign ^ (Flags)ABS(sign)));
}

/* Rounds in the processor's mode, as rint does. The sums in the two functions after it are exact.
 */
INLINE Lanes to_whole(Lanes a) {
    const Lanes shift = with_sign((Lanes){0} + LEAST_WHOLE, a);
    return where(ABS(a) < LEAST_WHOLE, with_sign((a + shift) - shift, a), a);
}

INLINE Lanes whole_below(Lanes a) {
    const Lanes whole = to_whole(a);
    return with_sign(whole - one_if(whole > a), a);
}

INLINE Lanes whole_with_ties_away(Lanes a) {
    const Lanes whole = whole_below(ABS(a));
    return with_sign(whole + one_if(ABS(a) - whole >= (Lane)0.5), a);
}

#endif
