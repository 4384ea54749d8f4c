/* The sign of the reference on many inputs at once, from one enclosure of them all. It is the sign
 * bit, so a zero has one too. Each thread needs its own. */
#ifndef ULPSCOPE_MEASURE_CONFORMANCE_SIGNS_H
#define ULPSCOPE_MEASURE_CONFORMANCE_SIGNS_H

#include "measure/judge.h"

typedef struct {
    Answer is_negative;   /* wherever it is not NaN */
    Answer is_minus_zero; /* wherever it is exactly 0 */
    bool is_nonzero;
} Signs;

#define UNKNOWN_SIGNS ((Signs){UNKNOWN, UNKNOWN, false})

typedef struct {
    const Numerics *numerics;
    Evaluator evaluator;
    struct KeptSigns *kept; /* NULL until one is needed */
} SignFinder;

void sign_finder_init(SignFinder *finder, const Spec *spec);
void sign_finder_clear(SignFinder *finder);

/* Encloses an expression, which need not be the finder's, on a line. It returns NULL if the line
 * has both numbers and NaNs. */
const Interval *enclose_on_line(Evaluator *evaluator, const Numerics *numerics, const Line *line);
Signs signs_on_line(Evaluator *evaluator, const Numerics *numerics, const Line *line);

/* The same for the binades around a line. These are remembered, so it is quick. */
Signs signs_around_line(SignFinder *finder, const Line *line);

#endif
