#include "measure/schedule.h"
#include "evaluation/kernel/kernels.h"

/* Enough to keep many threads busy to the end. */
enum { LEAST_TURNS = 120, LONGEST_TURN_OF_LINES = 1 << 20 };

static Ordinal common_divisor(Ordinal a, Ordinal b) {
    return b == 0 ? a : common_divisor(b, a % b);
}

/* Rows run along x, unless there are so few of that that they would be short. */
static Variable variable_of_rows(const Spec *spec) {
    const uint64_t xs = stretch_size(spec->interval.ordinals);
    return xs < GRADE_SIZE && stretch_size(spec_inputs(spec, VARIABLE_Y)) > xs ? VARIABLE_Y
                                                                               : VARIABLE_X;
}

Ordinal input_number(const Spec *spec, Place place) {
    if (!takes_lines(&spec->numerics))
        return place.x;
    const Variable moving = variable_of_rows(spec);
    const Variable resting = other_variable(moving);
    const Stretch row = spec_inputs(spec, moving);
    return (ordinal_in_place(place, resting) - spec_inputs(spec, resting).first) *
               (row.end - row.first) +
           (ordinal_in_place(place, moving) - row.first);
}

Line run_from(const Spec *spec, Ordinal number, Ordinal end) {
    const Stretch run = {number, earlier(end, next_multiple(number, RUN_SIZE))};
    if (!takes_lines(&spec->numerics))
        return line_of_stretch(run);
    const Variable moving = variable_of_rows(spec);
    const Stretch row = spec_inputs(spec, moving);
    const Ordinal first = row.first + number % (row.end - row.first);
    const Ordinal other =
        spec_inputs(spec, other_variable(moving)).first + number / (row.end - row.first);
    const Ordinal zero = ordinal_of_zero(&spec->numerics.arguments[moving]);
    const Line line = {place_with(moving, first, other), place_with(moving, 1, 0),
                       stretch_size(run)};
    return line_until(&line, 0, earlier(row.end, first < zero ? zero : ORDINAL_END));
}

static bool has_each_negative(const Plan *plan) {
    const NumberType *type = &plan->numerics->input;
    return plan->first + plan->end == ordinal_count(type) &&
           (type_is_floating(type) || plan->first == 0);
}

Line run_of_records(const Spec *spec, const Records *records, Ordinal number, Ordinal end) {
    const Variable moving = (Variable)(spec->numerics.arity - 1);
    const Ordinal zero = ordinal_of_zero(&spec->numerics.arguments[moving]);
    Line line = {records->all[number].place, place_with(moving, 1, 0), 1};
    for (end = earlier(end, next_multiple(number, RUN_SIZE));
         ++number < end && line_ordinal(&line, line.count) != zero &&
         same_place(records->all[number].place, line_at(&line, line.count));)
        line.count++;
    return line;
}

Schedule schedule_for(const Plan *plan, const Recording *only_inputs, Shard shard, bool is_quick) {
    const bool has_lines = takes_lines(plan->numerics) || only_inputs != NULL;
    const bool takes_both_signs =
        !has_lines && !is_quick && plan->has_partner[PARTNER_NEGATED] && has_each_negative(plan);
    const Ordinal first = takes_both_signs ? ordinal_of_zero(&plan->numerics->input) : plan->first;
    const Stretch all = only_inputs != NULL ? only_inputs->inside
                        : has_lines         ? (Stretch){0, (Ordinal)spec_input_count(plan->spec)}
                                            : (Stretch){first, plan->end};
    Schedule schedule = {.all = all,
                         .turn_size = has_lines
                                          ? LONGEST_TURN_OF_LINES
                                          : within_one_sign(&plan->numerics->input, BINADE_SIZE),
                         .spacing = later(shard.count, 1),
                         .takes_both_signs = takes_both_signs};
    while (schedule.turn_size > (has_lines ? RUN_SIZE : plan->run_size) &&
           (all.end - all.first) / schedule.turn_size < LEAST_TURNS * schedule.spacing)
        schedule.turn_size /= 2;
    schedule.first_place = all.first / schedule.turn_size + later(shard.index, 1) - 1;
    const Ordinal last_place = (all.end - 1) / schedule.turn_size;
    if (schedule.first_place <= last_place)
        schedule.turn_count = (last_place - schedule.first_place) / schedule.spacing + 1;
    schedule.stride = schedule.turn_count * GOLDEN_PER_MILLE / 1000 + 1;
    while (common_divisor(schedule.stride, schedule.turn_count) != 1)
        schedule.stride++;
    return schedule;
}

/* From the last down, because the slowest inputs tend to be there. */
Stretch schedule_turn(const Schedule *schedule, Ordinal turn) {
    const Ordinal index = schedule->turn_count - 1 - turn * schedule->stride % schedule->turn_count;
    const Ordinal start = (schedule->first_place + index * schedule->spacing) * schedule->turn_size;
    return (Stretch){later(start, schedule->all.first),
                     earlier(start + schedule->turn_size, schedule->all.end)};
}

uint64_t schedule_inputs(const Schedule *schedule) {
    uint64_t inputs = 0;
    for (Ordinal turn = 0; turn < schedule->turn_count; turn++) {
        const Stretch stretch = schedule_turn(schedule, turn);
        inputs += (uint64_t)(stretch.end - stretch.first);
    }
    return schedule->takes_both_signs ? 2 * inputs : inputs;
}
