#include "measure/sweep/forecast.h"

#include "base/number/line.h"
#include "base/system/clock.h"
#include "base/util/memory.h"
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

/* Code that is faster than this is not timed, for the wait for its process would be most of that.
 */
#define LEAST_SECONDS_PER_CALL 2e-7

/* A request costs a wait, and may be held up. So it gets more and more copies of the input, until
 * it takes far longer than that, and the best pace counts. */
static double time_copies(Runner *runner, Place place, double *results) {
    enum { FIRST_COPIES = 16, GROWTH = 4 };
    const double long_enough = 0.01;
    double pace = INFINITY;
    double seconds = 0;
    for (size_t copies = FIRST_COPIES; copies <= LONGEST_LIST && seconds < long_enough;
         copies *= GROWTH) {
        const double start = clock_seconds();
        if (!runner_evaluate_lines(runner, &(Line){.first = place, .count = copies}, 1, results))
            return 0;
        seconds = clock_seconds() - start;
        pace = lesser(pace, seconds / (double)copies);
        if (pace < LEAST_SECONDS_PER_CALL)
            return 0;
    }
    return pace;
}

/* Times a few inputs and takes a quick one, since code can be far slower on rare inputs. */
double seconds_per_call(const Plan *plan, const Candidate *candidate) {
    enum { TIMINGS = 7, TAKEN = 2 };
    Input inputs[TIMINGS];
    double seconds[TIMINGS] = {0};
    double *results = allocate(LONGEST_LIST, sizeof(double));
    Runner runner;
    const size_t count = runner_start(&runner, candidate, RUN_SIZE, &(Error){0})
                             ? take_spread_inputs(plan, &runner, inputs, TIMINGS)
                             : 0;
    for (size_t i = 0; i < count && !runner_has_fault(&runner); i++)
        seconds[i] = time_copies(&runner, place_of(plan->numerics, inputs[i]), results);
    runner_stop(&runner);
    free(results);
    qsort(seconds, TIMINGS, sizeof(double), compare_doubles);
    return seconds[TAKEN];
}
