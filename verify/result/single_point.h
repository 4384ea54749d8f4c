/* Runs a formula at one input, and judges its result. */
#ifndef ULPSCOPE_RESULT_SINGLE_POINT_H
#define ULPSCOPE_RESULT_SINGLE_POINT_H

#include "definition/spec.h"
#include "measure/point.h"

/* False if the formula leaves a table or overflows there, or the reference cannot be evaluated. */
bool judge_formula_at(const Spec *spec, Input input, Point *point, Error *error);

#endif
