#include "show/plot/steps.h"

#include "base/util/memory.h"

static void join(Step *step, const Step *next) {
    step->places.high = next->places.high;
    envelope_extend(&step->envelope, &next->envelope);
}

static bool is_narrow(const Step *step, double width) {
    return step->places.high - step->places.low < width;
}

void widen_steps(Steps *steps, double width) {
    size_t count = 0;
    for (size_t i = 0; i < steps->count; i++) {
        if (count > 0 && is_narrow(&steps->all[count - 1], width))
            join(&steps->all[count - 1], &steps->all[i]);
        else
            steps->all[count++] = steps->all[i];
    }
    if (count > 1 && is_narrow(&steps->all[count - 1], width)) {
        count--;
        join(&steps->all[count - 1], &steps->all[count]);
    }
    steps->count = count;
}

Steps all_steps_of(Axis axis) {
    const Result *result = axis.result;
    const Envelope *envelopes = axis.by_binade ? result->binades : result->cells;
    Steps steps = {.count = axis.by_binade ? result->binade_count : result->cell_count};
    steps.all = allocate(steps.count, sizeof(Step));
    for (size_t i = 0; i < steps.count; i++)
        steps.all[i] = (Step){places_of(axis, envelopes[i].inputs), envelopes[i]};
    return steps;
}

Steps steps_of(Axis axis, int most) {
    Steps steps = all_steps_of(axis);
    const Bounds whole = places_of(axis, axis.result->interval);
    widen_steps(&steps, (whole.high - whole.low) / most);
    return steps;
}
