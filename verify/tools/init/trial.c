#include "tools/init/trial.h"

#include "base/util/memory.h"
#include "evaluation/runner/runner.h"
#include "measure/sweep/sweep.h"

#include <signal.h>

enum { INPUT_COUNT = 3 };

static const Input fractions[INPUT_COUNT] = {{0.15625, 0.75}, {0.8125, 0.5}, {0.4375, 0.625}};
static const Input above_one[INPUT_COUNT] = {{1.15625, 0.75}, {1.8125, 0.5}, {1.4375, 0.625}};
static const Input with_whole_y[INPUT_COUNT] = {{0.15625, 2}, {0.8125, 5}, {0.4375, 3}};

static bool are_near(Judge *judge, const Input *inputs, const double *results) {
    bool are = true;
    for (size_t i = 0; i < INPUT_COUNT; i++) {
        const Point point = judge_input(judge, inputs[i], results[i]);
        are &= point.kind == POINT_MATCH ||
               (point.kind == POINT_FINITE &&
                5 * fabs(point.errors[METRIC_ABS]) <= fabs(point.reference));
    }
    return are;
}

/* Returns inputs at which the reference has a value; acosh has none below 1. */
static const Input *choose_inputs(const Spec *spec, Judge *judge) {
    if (spec->numerics.arity == 2 && spec->numerics.arguments[VARIABLE_Y].least_ulp == 1)
        return with_whole_y;
    return isnan(judge_input(judge, fractions[0], 0).reference) ? above_one : fractions;
}

static Trial run(const Spec *spec, Runner *runner) {
    Plan plan;
    Judge judge;
    plan_init(&plan, spec);
    judge_init(&judge, &plan);
    const Input *inputs = choose_inputs(spec, &judge);
    double results[INPUT_COUNT];
    Trial trial;
    if (runner_evaluate(runner, inputs, INPUT_COUNT, 0, results))
        trial = are_near(&judge, inputs, results) ? TRIAL_NEAR : TRIAL_FAR;
    else
        trial = runner->fault->kind == FAULT_CRASH && runner->fault->number == SIGILL
                    ? TRIAL_ILLEGAL
                    : TRIAL_CRASHED;
    judge_clear(&judge);
    plan_clear(&plan);
    return trial;
}

Trial try_function(const Spec *spec, Error *cause) {
    enum { TIMEOUT_SECONDS = 1 };
    Candidate candidate = {0};
    Runner runner = {0};
    const Trial trial = candidate_prepare(&candidate, spec, default_sweep_options().kernels,
                                          TIMEOUT_SECONDS, cause) &&
                                runner_start(&runner, &candidate, RUN_SIZE, cause)
                            ? run(spec, &runner)
                            : TRIAL_UNBUILT;
    runner_stop(&runner);
    candidate_clear(&candidate);
    return trial;
}
