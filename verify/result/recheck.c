#include "result/recheck.h"

#include "measure/spread.h"

enum { SAMPLE_SIZE = 2048, COPIES_OF_ONE_INPUT = 2 * MOST_LANES };

typedef struct {
    Runner *runner;
    size_t count;
    Input inputs[SAMPLE_SIZE];
    double usual[SAMPLE_SIZE];   /* the results in calls like the sweep's */
    double allowed[SAMPLE_SIZE]; /* another result that is no finding */
} Sample;

/* Returns the vector that holds the input at an index, once the sample is turned by `shift`. */
static CallLanes lanes_around(const Sample *sample, size_t index, size_t shift) {
    const size_t position = (index + shift) % sample->count;
    CallLanes lanes = {.count = signature_lanes(&sample->runner->candidate->spec->signature)};
    lanes.lane = position % lanes.count;
    for (size_t lane = 0; lane < lanes.count; lane++) {
        const size_t other =
            (size_t)earlier((Ordinal)(position - lanes.lane + lane), (Ordinal)sample->count - 1);
        lanes.inputs[lane] = sample->inputs[(other + sample->count - shift) % sample->count];
    }
    return lanes;
}

/* Keeps the lanes if they give the input another result than copies of it do. */
static void blame_lanes(Runner *runner, CallLanes lanes, Instability *found) {
    Input copies[MOST_LANES];
    double results[2][MOST_LANES];
    for (size_t lane = 0; lane < lanes.count; lane++)
        copies[lane] = found->input;
    if (found->lanes.count == 0 &&
        runner_evaluate(runner, copies, lanes.count, lanes.count, results[0]) &&
        runner_evaluate(runner, lanes.inputs, lanes.count, lanes.count, results[1]) &&
        !same_result(results[0][lanes.lane], results[1][lanes.lane])) {
        found->results[0] = results[0][lanes.lane];
        found->results[1] = results[1][lanes.lane];
        found->lanes = lanes;
    }
}

/* Keeps a call of copies if its first lane and another give two results. */
static void blame_position(Runner *runner, Instability *found) {
    CallLanes copies = {.count = signature_lanes(&runner->candidate->spec->signature)};
    double results[MOST_LANES];
    for (size_t lane = 0; lane < copies.count; lane++)
        copies.inputs[lane] = found->input;
    if (found->lanes.count > 0 ||
        !runner_evaluate(runner, copies.inputs, copies.count, copies.count, results))
        return;
    while (copies.lane < copies.count && same_result(results[copies.lane], results[0]))
        copies.lane++;
    if (copies.lane == copies.count)
        return;
    found->results[0] = results[0];
    found->results[1] = results[copies.lane];
    found->lanes = copies;
}

/* Evaluates the sample turned by `shift`, in calls of `per_call`, and compares. */
static Instability compare(const Sample *sample, size_t shift, size_t per_call,
                           InstabilityKind kind) {
    Input turned[SAMPLE_SIZE];
    double results[SAMPLE_SIZE];
    for (size_t i = 0; i < sample->count; i++)
        turned[(i + shift) % sample->count] = sample->inputs[i];
    const Candidate *candidate = sample->runner->candidate;
    /* Under `neighbours` such calls may give other results, and are made only to see overruns. */
    if (!runner_evaluate(sample->runner, turned, sample->count, per_call, results) ||
        (per_call > 0 && candidate->spec->neighbours != NEIGHBOURS_NONE))
        return (Instability){.kind = STABLE};
    for (size_t i = 0; i < sample->count; i++) {
        const double result = results[(i + shift) % sample->count];
        if (same_result(result, sample->usual[i]) || same_result(result, sample->allowed[i]))
            continue;
        Instability found = {
            .kind = kind, .input = sample->inputs[i], .results = {sample->usual[i], result}};
        if (kind == DEPENDS_ON_POSITION && candidate->spec->signature.lanes != 1) {
            blame_lanes(sample->runner, lanes_around(sample, i, 0), &found);
            blame_lanes(sample->runner, lanes_around(sample, i, shift % sample->count), &found);
            blame_position(sample->runner, &found);
        }
        return found;
    }
    return (Instability){.kind = STABLE};
}

static Instability compare_all_ways(Sample *sample) {
    Runner *runner = sample->runner;
    const Candidate *candidate = runner->candidate;
    if (!runner_evaluate(runner, sample->inputs, sample->count, 0, sample->usual))
        return (Instability){.kind = STABLE};
    memcpy(sample->allowed, sample->usual, sample->count * sizeof(double));
    Instability found = compare(sample, 0, 0, DEPENDS_ON_HISTORY);

    const bool sees_position = candidate->sees_position && candidate->style != STYLE_TAIL;
    const InstabilityKind kind = sees_position ? DEPENDS_ON_POSITION : DEPENDS_ON_HISTORY;
    const size_t lanes = signature_most_lanes(&candidate->spec->signature);
    for (size_t shift = 1; shift < lanes && found.kind == STABLE; shift++)
        found = compare(sample, shift, 0, kind);
    if (candidate->style == STYLE_TAIL)
        return found;
    /* Alone, and in the tail that a vector loop leaves. If that has its own sweep, an input may get
     * either result, but no third. */
    if (candidate->spec->has_tail)
        runner_evaluate(runner, sample->inputs, sample->count, 1, sample->allowed);
    for (size_t per_call = 1; per_call < 4 * lanes && found.kind == STABLE;
         per_call = 2 * per_call + 1)
        found = compare(sample, 0, per_call, kind);
    return found;
}

/* Tries the input in each lane of the vectors that a sample of the interval makes. */
static Instability try_among_others(Runner *runner, const Plan *plan, Input input) {
    Sample sample = {.runner = runner};
    sample.count = take_spread_inputs(plan, runner, sample.inputs, SAMPLE_SIZE);
    const size_t lanes = signature_lanes(&plan->spec->signature);
    Instability found = {.kind = DEPENDS_ON_POSITION, .input = input};
    for (size_t i = 0; i < sample.count && found.lanes.count == 0 && !runner_has_fault(runner);
         i++) {
        CallLanes around = lanes_around(&sample, i, i / lanes % lanes % sample.count);
        around.inputs[around.lane] = input;
        blame_lanes(runner, around, &found);
    }
    return found.lanes.count > 0 ? found : (Instability){.kind = STABLE};
}

Instability recheck_input(Runner *runner, const Plan *plan, Input input) {
    const Candidate *candidate = runner->candidate;
    if (candidate->kind->is_pure)
        return (Instability){.kind = STABLE};
    Sample sample = {.runner = runner, .count = COPIES_OF_ONE_INPUT};
    for (size_t i = 0; i < sample.count; i++)
        sample.inputs[i] = input;
    const Instability found = compare_all_ways(&sample);
    return found.kind == STABLE && candidate->style == STYLE_BODY &&
                   plan->spec->signature.lanes != 1 && plan->spec->neighbours == NEIGHBOURS_NONE
               ? try_among_others(runner, plan, input)
               : found;
}

/* In a process that has seen no other input. */
static bool shows_alone(const Candidate *candidate, const Plan *plan, Input input) {
    Runner runner;
    Error ignored;
    double result;
    const bool shows = runner_start(&runner, candidate, RUN_SIZE, &ignored) &&
                       runner_evaluate(&runner, &input, 1, 0, &result) &&
                       recheck_input(&runner, plan, input).kind != STABLE;
    runner_stop(&runner);
    return shows;
}

Instability recheck(Runner *runner, const Plan *plan, const Tally *tally) {
    Sample sample = {.runner = runner};
    sample.count = take_spread_inputs(plan, runner, sample.inputs, SAMPLE_SIZE);
    if (sample.count < METRIC_COUNT)
        return (Instability){.kind = STABLE};
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (is_place(tally->maxima[metric].place))
            sample.inputs[metric] = input_at(plan->numerics, tally->maxima[metric].place);
    Instability found = compare_all_ways(&sample);
    for (Metric metric = 0; metric < METRIC_COUNT && found.kind == STABLE; metric++) {
        const Maximum *maximum = &tally->maxima[metric];
        if (is_place(maximum->place) && !runner_has_fault(runner) &&
            !same_result(maximum->result, sample.usual[metric]))
            found = (Instability){.kind = DEPENDS_ON_HISTORY,
                                  .input = sample.inputs[metric],
                                  .results = {maximum->result, sample.usual[metric]}};
    }
    found.needs_no_other =
        found.kind != STABLE && shows_alone(runner->candidate, plan, found.input);
    return found;
}
