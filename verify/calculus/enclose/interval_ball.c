#include "calculus/enclose/interval_ball.h"

void interval_set_ball(Interval *result, const arb_t ball) {
    result->kind = arb_is_finite(ball) ? INTERVAL_NUMBER : INTERVAL_UNKNOWN;
    arf_t bound;
    arf_init(bound);
    for (int side = LOW; side <= HIGH && result->kind == INTERVAL_NUMBER; side++) {
        End *end = &result->ends[side];
        (side == LOW ? arb_get_lbound_arf : arb_get_ubound_arf)(bound, ball,
                                                                mpfr_get_prec(end->value));
        end->is_open = arf_get_mpfr(end->value, bound, rounding_of_end(side)) != 0;
    }
    arf_clear(bound);
}

void interval_get_ball(arb_t ball, const Interval *a) {
    arb_indeterminate(ball);
    if (!interval_is_bounded(a))
        return;
    arf_t ends[2];
    for (int side = LOW; side <= HIGH; side++) {
        arf_init(ends[side]);
        arf_set_mpfr(ends[side], a->ends[side].value);
    }
    arb_set_interval_arf(ball, ends[LOW], ends[HIGH], mpfr_get_prec(a->ends[LOW].value));
    arf_clear(ends[LOW]);
    arf_clear(ends[HIGH]);
}
