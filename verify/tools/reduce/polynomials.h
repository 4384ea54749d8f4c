/* The ways to write a function that is 0 at 0 around a core. */
#ifndef ULPSCOPE_TOOLS_REDUCE_POLYNOMIALS_H
#define ULPSCOPE_TOOLS_REDUCE_POLYNOMIALS_H

#include "tools/reduce/scheme.h"

/* With the leading term apart, the roundings of the core count for less. */
typedef enum { LEADING_INSIDE, LEADING_APART, LEADING_LAYOUTS } LeadingTerm;

/* Returns the function of the design, whose slope at 0 is given. The design needs no form. Its
 * square must be a step already. */
Numeral add_vanishing(Scheme *scheme, CoreDesign design, Real slope, LeadingTerm leading);

/* Asks for a layout, unless only one makes sense. */
LeadingTerm choose_leading_term(Scheme *scheme);

/* Returns the error that a core should minimise, if an offset is added to its result. */
static inline Metric metric_under_offset(const Scheme *scheme, Real offset) {
    return offset.value != 0 ? METRIC_ABS : scheme->problem->metric;
}

/* Returns about the absolute error that the target allows in a result of this size. */
double allowed_error(const Problem *problem, double size);

#endif
