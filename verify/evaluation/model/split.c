#include "evaluation/model/split.h"

#include "evaluation/kernel/rounding.h"
#include "evaluation/model/block.h"

Split split_interval(const Interval *value) {
    if (!interval_is_bounded(value))
        return (Split){.bound = INFINITY};
    mpfr_srcptr low = value->ends[LOW].value;
    MPFR_DECL_INIT(part, 64);
    Split split = {.head = mpfr_get_d(low, MPFR_RNDN)};
    if (isinf(split.head))
        return (Split){.bound = INFINITY};
    mpfr_sub_d(part, low, split.head, MPFR_RNDA);
    split.tail = mpfr_get_d(part, MPFR_RNDA);
    mpfr_sub(part, value->ends[HIGH].value, low, MPFR_RNDU);
    const double width = mpfr_get_d(part, MPFR_RNDU);
    /* The tail is rounded away from 0 twice, by under 4 eps in all, or else it underflows. The
     * width counts twice, to cover the rounding of this sum. */
    if (width > 0 || split.tail != 0)
        split.bound = 2 * width + 4 * EPS * fabs(split.tail) + LEAST_COEFFICIENT;
    return split;
}
