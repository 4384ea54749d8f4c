/* Encloses the values of a function on an interval. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_INTERVAL_CALL_H
#define ULPSCOPE_CALCULUS_ENCLOSE_INTERVAL_CALL_H

#include "calculus/enclose/interval.h"

/* The function has no steps. */
void interval_call(Interval *result, const Function *function, const Interval *a);

#endif
