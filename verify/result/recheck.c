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

/* Evaluates the sample turned by `shift`, in calls of `per_call`, and compares. */
static Instability compare(const Sample *sample, size_t shift, size_t per_call,
                           InstabilityKind kind) {
    Input turned[SAMPLE_SIZE];
    double results[SAMPLE_SIZE];
    for (size_t i = 0; i < sample->count; i++)
        turned[(i + shift) % sample->count] = sample->inputs[i];
    if (!runner_evaluate(sample->runner, turned, sample->count, per_call, results))
        return (Instability){.kind = STABLE};
    for (size_t i = 0; i < sample->count; i++) {
        const double result = results[(i + shift) % sample->count];
        if (!same_result(result, sample->usual[i]) && !same_result(result, sample->allowed[i]))
            return (Instability){
                .kind = kind, .input = sample->inputs[i], .results = {sample->usual[i], result}};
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

Instability recheck_input(Runner *runner, Input input) {
    if (runner->candidate->kind->is_pure)
        return (Instability){.kind = STABLE};
    Sample sample = {.runner = runner, .count = COPIES_OF_ONE_INPUT};
    for (size_t i = 0; i < sample.count; i++)
        sample.inputs[i] = input;
    return compare_all_ways(&sample);
}

/* In a process that has seen no other input. */
static bool shows_alone(const Candidate *candidate, Input input) {
    Runner runner;
    Error ignored;
    double result;
    const bool shows = runner_start(&runner, candidate, RUN_SIZE, &ignored) &&
                       runner_evaluate(&runner, &input, 1, 0, &result) &&
                       recheck_input(&runner, input).kind != STABLE;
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
    found.needs_no_other = found.kind != STABLE && shows_alone(runner->candidate, found.input);
    return found;
}
