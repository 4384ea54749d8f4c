/* Finds inputs at which the reference is NaN only for how it is written, as sin(x)/x is at 0. It
 * looks at a few likely inputs and judges by values very near them, so it gives a hint and no
 * proof. */
#ifndef ULPSCOPE_RESULT_GAPS_H
#define ULPSCOPE_RESULT_GAPS_H

#include "definition/spec.h"

typedef struct {
    double x;
    double value; /* that the reference tends to */
} Gap;

enum { MOST_GAPS = 4 };

typedef struct {
    Gap gaps[MOST_GAPS];
    size_t count;
    char named[40]; /* a reference with the same values and no gaps, or empty */
} Gaps;

/* `suspect` is one more input to look at, or NaN. */
Gaps find_gaps(const Spec *spec, double suspect);

#endif
