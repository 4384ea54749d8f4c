/* What an enclosure of the reference decides about the facts that the rules take. Each enclosure is
 * over `unit`, a power of two. */
#ifndef ULPSCOPE_MEASURE_CONFORMANCE_ENCLOSED_H
#define ULPSCOPE_MEASURE_CONFORMANCE_ENCLOSED_H

#include "evaluation/model/split.h"
#include "measure/conformance/rules.h"

/* It is the whole real line if the bound says nothing. */
Bounds split_range(Split reference);

/* Whether the reference is a value of the type. It is clamped if the type saturates. */
Answer is_value_of_type(const NumberType *type, Split reference, double unit);

/* Whether it rounds to 0. `is_negative` is what else is known of its sign bit. */
Answer rounds_to_zero(const Numerics *numerics, Bounds range, double unit, Answer is_negative);

/* For a reference that is a finite number, unless the range is unbounded. */
Circumstances circumstances_within(const NumberType *type, Bounds range, double unit,
                                   Answer is_result_tiny, Answer is_value);

#endif
