/* An enclosure from MPFR, in the form of a model's. */
#ifndef ULPSCOPE_EVALUATION_MODEL_SPLIT_H
#define ULPSCOPE_EVALUATION_MODEL_SPLIT_H

#include "calculus/enclose/interval.h"

/* All of it is within `bound` of head + tail. The bound is 0 for a double, and infinite for what is
 * not bounded. */
typedef struct {
    double head;
    double tail;
    double bound;
} Split;

Split split_interval(const Interval *value);

#endif
