/* Converts between an Interval and a ball of Arb. Each result encloses its argument. */
#ifndef ULPSCOPE_CALCULUS_ENCLOSE_INTERVAL_BALL_H
#define ULPSCOPE_CALCULUS_ENCLOSE_INTERVAL_BALL_H

#include "calculus/enclose/interval.h"
#include "calculus/functions/arb.h"

void interval_set_ball(Interval *result, const arb_t ball);
void interval_get_ball(arb_t ball, const Interval *a);

#endif
