/* Interval arithmetic for what can jump. With `takes_tie`, operands that may lie on a jump are
 * taken to; these functions are true if they did that. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_JUMPS_H
#define ULPSCOPE_CALCULUS_ENCLOSE_JUMPS_H

#include "calculus/enclose/interval.h"

/* The set of orders in which a number of one interval may stand to one of the other. */
int32_t interval_orders(const Interval *a, const Interval *b);

bool interval_relate(Interval *result, int32_t relation, int32_t orders, bool takes_tie);
bool interval_step(Interval *result, const Function *function, const Interval *a, bool takes_tie);

/* Widens the result to hold another interval too. */
void interval_include(Interval *result, const Interval *other);

#endif
