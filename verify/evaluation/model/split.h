/* An enclosure from MPFR, in the form of a model's. */
#ifndef ULPSCOPE_EVALUATION_MODEL_SPLIT_H
#define ULPSCOPE_EVALUATION_MODEL_SPLIT_H

#include "calculus/enclose/interval.h"
#include "evaluation/kernel/kernels.h"

/* All of it is within `bound` of head + tail. The bound is 0 for a double, and infinite for what is
 * not bounded. */
typedef struct {
    double head;
    double tail;
    double bound;
} Split;

static inline Split split_at(ReferenceArrays references, size_t index) {
    return (Split){references.head[index], references.tail[index], references.bound[index]};
}

Split split_interval(const Interval *value);

#endif
