#include "result/speed.h"

#include <stdlib.h>

/* The quartiles may be these shares of the median apart. Then the median of 21 ratios is good to
 * about 10%. A slow spell of the machine falls on both sides, so the times themselves may vary
 * more. */
#define WIDEST_SPREAD_OF_RATIOS 0.3
#define WIDEST_SPREAD_OF_TIMES 0.6

const char *const pace_names[PACE_COUNT] = {"throughput", "latency"};
const char *const order_names[ORDER_COUNT] = {"random", "rising"};

static bool is_within(Spread spread, double share) {
    return !spread.is_disturbed &&
           spread.quartiles.high - spread.quartiles.low < share * spread.median;
}

double speed_up(const Speed *speed, Pace pace, InputOrder order) {
    return is_within(speed->ours[pace][order], WIDEST_SPREAD_OF_TIMES) &&
                   is_within(speed->libm[pace][order], WIDEST_SPREAD_OF_TIMES) &&
                   is_within(speed->ratios[pace][order], WIDEST_SPREAD_OF_RATIOS)
               ? speed->ratios[pace][order].median
               : NAN;
}

bool speed_is_unsteady(const Speed *speed) {
    bool is_unsteady = false;
    for (Pace pace = 0; pace < PACE_COUNT; pace++)
        for (InputOrder order = 0; order < ORDER_COUNT; order++)
            is_unsteady |=
                !isnan(speed->ours[pace][order].median + speed->libm[pace][order].median) &&
                isnan(speed_up(speed, pace, order));
    return is_unsteady;
}

void speed_free(Speed *speed) {
    if (speed == NULL)
        return;
    free(speed->libm_call);
    free(speed->compiler);
    free(speed->flags);
    free(speed->libm_flags);
    free(speed);
}
