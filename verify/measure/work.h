/* Work is counted and not timed, so that every machine stops at the same point. */
#ifndef ULPSCOPE_MEASURE_WORK_H
#define ULPSCOPE_MEASURE_WORK_H

#include "calculus/expr/expr.h"

/* A rough time of one expansion or evaluation of a reference, in calls of a libm's function. */
double work_of_step(const Expr *reference);

#endif
