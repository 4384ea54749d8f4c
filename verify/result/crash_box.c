#include "result/crash_box.h"

enum { STEP_GROWTH = 16 };

static bool crashes_at(Runner *runner, Place place) {
    double result;
    if (inclusion_of(runner->exclusion, place) != INCLUDED ||
        runner_evaluate_lines(runner, (Line[]){line_of_one(place)}, 1, &result))
        return false;
    const bool crashes = is_crash(runner->fault);
    return runner_restart(runner) && crashes;
}

/* Tries both ends and the middle of the box's other side. */
static bool crashes_across(Runner *runner, const Crash *crash, Variable along, Ordinal moving) {
    const Stretch other = crash->sides[other_variable(along)];
    return crashes_at(runner, place_with(along, moving, other.first)) &&
           (stretch_size(other) == 1 ||
            (crashes_at(runner, place_with(along, moving, other.end - 1)) &&
             crashes_at(runner, place_with(along, moving, stretch_middle(other)))));
}

/* Returns the last ordinal that crashes, up to `most` from the known one. */
static Ordinal find_end(Runner *runner, const Crash *crash, Variable along, bool goes_up,
                        uint64_t most) {
    const uint64_t start = (uint64_t)ordinal_in_place(crash->place, along);
    uint64_t inside = 0;
    uint64_t outside = 0; /* 0 until one is found */
    while (outside == 0 ? inside < most : outside - inside > 1) {
        const uint64_t distance = outside > 0 ? inside + (outside - inside) / 2
                                  : inside >= most / STEP_GROWTH && inside > 0
                                      ? most
                                      : inside * STEP_GROWTH + 1;
        *(crashes_across(runner, crash, along,
                         (Ordinal)(goes_up ? start + distance : start - distance))
              ? &inside
              : &outside) = distance;
    }
    return (Ordinal)(goes_up ? start + inside : start - inside);
}

Crash find_crash_box(const Candidate *candidate, const Fault *fault) {
    const Spec *spec = candidate->spec;
    const Place place = place_of(&spec->numerics, fault->input);
    Crash crash = {
        fault->kind, fault->number, place, {{place.x, place.x + 1}, {place.y, place.y + 1}}};
    Runner runner;
    const bool is_started = runner_start(&runner, candidate, RUN_SIZE, &(Error){0});
    for (Variable along = 0; along < spec->numerics.arity && is_started; along++) {
        const Ordinal own = ordinal_in_place(place, along);
        const Stretch room = stretch_has(spec_inputs(spec, along), own)
                                 ? spec_inputs(spec, along)
                                 : all_ordinals(&spec->numerics.arguments[along]);
        const Ordinal first =
            find_end(&runner, &crash, along, false, stretch_size((Stretch){room.first, own}));
        crash.sides[along] = (Stretch){
            first,
            find_end(&runner, &crash, along, true, stretch_size((Stretch){own, room.end - 1})) + 1};
    }
    /* Its lowest corner has crashed too, and is the same wherever the box was met. */
    crash.place = (Place){crash.sides[VARIABLE_X].first, crash.sides[VARIABLE_Y].first};
    runner_stop(&runner);
    return crash;
}
