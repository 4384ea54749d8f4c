#include "store/speed_json.h"

static json_t *spread_to_json(Spread spread) {
    return isnan(spread.median)
               ? json_null()
               : json_pack("{sf sf sf}", "median", spread.median, "lower_quartile",
                           spread.quartiles.low, "upper_quartile", spread.quartiles.high);
}

static json_t *by_order(json_t *random, json_t *rising) {
    return json_pack("{so so}", order_names[ORDER_RANDOM], random, order_names[ORDER_RISING],
                     rising);
}

static json_t *put_spreads(json_t *object, const Spread (*spreads)[ORDER_COUNT]) {
    for (Pace pace = 0; pace < PACE_COUNT; pace++)
        json_put(object, pace_names[pace],
                 by_order(spread_to_json(spreads[pace][ORDER_RANDOM]),
                          spread_to_json(spreads[pace][ORDER_RISING])));
    return object;
}

static json_t *ratios_to_json(const Speed *speed) {
    json_t *object = json_object();
    for (Pace pace = 0; pace < PACE_COUNT; pace++)
        json_put(object, pace_names[pace],
                 by_order(json_double(speed_up(speed, pace, ORDER_RANDOM)),
                          json_double(speed_up(speed, pace, ORDER_RISING))));
    return object;
}

json_t *speed_to_json(const Spec *spec, const Speed *speed) {
    json_t *object = json_pack("{ss si so so}", "unit", "ns", "runs", TIMED_RUNS, "compiler",
                               json_text(speed->compiler), "flags", json_text(speed->flags));
    for (Variable i = 0; i < spec->numerics.arity; i++)
        json_put(object, variable_name(i),
                 json_pack("[ff]", speed->inputs[i].low, speed->inputs[i].high));
    json_put(put_spreads(object, speed->ours), "libm",
             speed->libm_call != NULL
                 ? put_spreads(json_pack("{ss so}", "call", speed->libm_call, "flags",
                                         json_text(speed->libm_flags)),
                               speed->libm)
                 : json_null());
    json_put(object, "speed_up", ratios_to_json(speed));
    return object;
}
