#include "sweep/line_sweep.h"

#include "base/memory.h"
#include "sweep/line_properties.h"
#include "sweep/piece.h"

void line_sweep_init(LineSweep *sweep, Judge *judge, Tally *tally, Runner *runner,
                     bool uses_models) {
    *sweep = (LineSweep){.runner = runner,
                         .judge = judge,
                         .tally = tally,
                         .lines = allocate(LONGEST_LIST, sizeof(Line)),
                         .results = allocate(LONGEST_LIST, sizeof(double))};
    line_grader_init(&sweep->grader, judge, tally, uses_models ? runner->candidate->kernels : NULL);
}

void line_sweep_clear(LineSweep *sweep) {
    line_grader_clear(&sweep->grader);
    free(sweep->results);
    free(sweep->lines);
}

/* Rows run along x, unless there are so few of that that they would be short. */
static bool has_rows_along_y(const Spec *spec) {
    const uint64_t xs = stretch_size(spec->interval.ordinals);
    return xs < GRADE_SIZE && stretch_size(spec->interval_y.ordinals) > xs;
}

Ordinal line_sweep_number(const Spec *spec, Place place) {
    const Stretch xs = spec->interval.ordinals;
    const Stretch ys = spec->interval_y.ordinals;
    return has_rows_along_y(spec)
               ? (place.x - xs.first) * (ys.end - ys.first) + (place.y - ys.first)
               : (place.y - ys.first) * (xs.end - xs.first) + (place.x - xs.first);
}

/* From an input to the end of its row, of its sign or of a run. The checksum depends on these
 * lines. */
static Line line_from(const Spec *spec, Ordinal number, Ordinal end) {
    const Stretch xs = spec->interval.ordinals;
    const Stretch ys = spec->interval_y.ordinals;
    const bool is_along_y = has_rows_along_y(spec);
    const Stretch along = is_along_y ? ys : xs;
    const Ordinal length = along.end - along.first;
    const Ordinal moving = along.first + number % length;
    const Ordinal resting = (is_along_y ? xs : ys).first + number / length;
    const Ordinal zero = ordinal_of_zero(&spec->numerics.input);
    const Ordinal last = earlier(along.end, moving < zero ? zero : ORDINAL_END);
    const size_t count =
        (size_t)earlier(last - moving, earlier(end, next_multiple(number, RUN_SIZE)) - number);
    return is_along_y ? (Line){{resting, moving}, {0, 1}, count}
                      : (Line){{moving, resting}, {1, 0}, count};
}

bool line_sweep_add(LineSweep *sweep, Stretch numbers) {
    const Plan *plan = sweep->judge->plan;
    Batch batch = {sweep->lines, 0, sweep->results};
    for (Ordinal next = numbers.first; next < numbers.end;
         next += (Ordinal)sweep->lines[batch.count++].count)
        sweep->lines[batch.count] = line_from(plan->spec, next, numbers.end);
    sweep->line_count = batch.count;
    if (!runner_evaluate_lines(sweep->runner, batch.lines, batch.count, sweep->results))
        return false;
    const double *results = batch.results;
    for (const Line *line = batch.lines; line < batch.lines + batch.count;
         results += line++->count) {
        line_add_results(sweep->tally, plan, sweep->runner->candidate->kernels, line, results,
                         true);
        sweep->tally->inputs += line->count;
        sweep->tally->checksum += line_checksum(line, results);
        grade_line(&sweep->grader, line, results);
    }
    return batch_check_partners(sweep->tally, plan, sweep->runner, batch, SIZE_MAX, true);
}
