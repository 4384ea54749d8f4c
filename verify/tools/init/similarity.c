#include "tools/init/similarity.h"

#include "base/util/memory.h"
#include "evaluation/runner/runner.h"
#include "measure/sweep/sweep.h"

static const Input inputs[] = {{0.15625, 0.75}, {0.8125, 0.5}, {0.4375, 0.625}};

static bool are_near(const Spec *spec, const double *results) {
    Plan plan;
    Judge judge;
    plan_init(&plan, spec);
    judge_init(&judge, &plan);
    bool are = true;
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        const Point point = judge_input(&judge, inputs[i], results[i]);
        are &= point.kind == POINT_MATCH ||
               (point.kind == POINT_FINITE &&
                5 * fabs(point.errors[METRIC_ABS]) <= fabs(point.reference));
    }
    judge_clear(&judge);
    plan_clear(&plan);
    return are;
}

bool resembles_reference(const Spec *spec) {
    enum { TIMEOUT_SECONDS = 1 };
    Candidate candidate = {0};
    Runner runner = {0};
    Error ignored;
    double results[COUNT_OF(inputs)];
    const bool resembles = candidate_prepare(&candidate, spec, default_sweep_options().kernels,
                                             TIMEOUT_SECONDS, &ignored) &&
                           runner_start(&runner, &candidate, RUN_SIZE, &ignored) &&
                           runner_evaluate(&runner, inputs, COUNT_OF(inputs), 0, results) &&
                           are_near(spec, results);
    runner_stop(&runner);
    candidate_clear(&candidate);
    return resembles;
}
