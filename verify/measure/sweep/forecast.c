#include "measure/sweep/forecast.h"

#include "base/number/line.h"
#include "base/system/clock.h"
#include "evaluation/model/model.h"
#include "measure/spread.h"

enum { SAMPLES = 64, TIMED_CALLS = 4 };

static double seconds_per_point(Judge *judge, Input input) {
    /* A good result is the slow case, and the first call fills MPFR's caches. */
    const double correct = judge_input(judge, input, 0).correct;
    const double result = isnan(correct) ? 0 : correct;
    const double start = clock_seconds();
    for (int i = 0; i < TIMED_CALLS; i++)
        judge_input(judge, input, result);
    return (clock_seconds() - start) / (double)TIMED_CALLS;
}

Forecast forecast_mpfr(const Plan *plan, const Kernels *kernels, EngineKind engine) {
    Forecast forecast = {0};
    if (takes_lines(plan->numerics))
        return forecast; /* its turns will tell */
    Judge judge;
    Model model;
    judge_init(&judge, plan);
    model_init(&model, plan->spec, kernels);
    for (Ordinal sample = 0; sample < SAMPLES; sample++) {
        /* Off the round numbers, where references have their singular points. */
        const Ordinal input = plan->first + (plan->end - plan->first) *
                                                (1000 * (sample + 1) - GOLDEN_PER_MILLE) /
                                                ((Ordinal)1000 * SAMPLES);
        if (engine == ENGINE_FAST)
            model_build(&model, input, earlier(RUN_SIZE, largest_block(&plan->numerics->input)));
        if (engine == ENGINE_MPFR || model.kind == MODEL_NONE) {
            forecast.share += 1.0 / (double)SAMPLES;
            forecast.seconds_per_input +=
                seconds_per_point(&judge, input_at(plan->numerics, (Place){.x = input})) /
                (double)SAMPLES;
        }
    }
    model_clear(&model);
    judge_clear(&judge);
    return forecast;
}

/* Times copies of a few inputs, and takes a quick one: code can be far slower on rare inputs, and a
 * timing may be held up. */
double seconds_per_call(const Plan *plan, const Candidate *candidate) {
    enum { COPIES = 512, TIMINGS = 7, TAKEN = 2 };
    /* Below this the wait for the other process is too much of what is timed. */
    const double least_seconds = 2e-7;
    Input inputs[TIMINGS];
    double results[COPIES];
    double seconds[TIMINGS] = {0};
    Runner runner;
    const size_t count = runner_start(&runner, candidate, RUN_SIZE, &(Error){0})
                             ? take_spread_inputs(plan, &runner, inputs, TIMINGS)
                             : 0;
    for (size_t i = 0; i < count && !runner_has_fault(&runner); i++) {
        const Line copies = {.first = place_of(plan->numerics, inputs[i]), .count = COPIES};
        const double start = clock_seconds();
        if (runner_evaluate_lines(&runner, &copies, 1, results))
            seconds[i] = (clock_seconds() - start) / (double)COPIES;
    }
    runner_stop(&runner);
    qsort(seconds, TIMINGS, sizeof(double), compare_doubles);
    return seconds[TAKEN] > least_seconds ? seconds[TAKEN] : 0;
}
