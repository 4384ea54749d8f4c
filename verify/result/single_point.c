#include "result/single_point.h"

#include "evaluation/candidate/candidate.h"
#include "measure/judge.h"

bool judge_formula_at(const Spec *spec, Input input, Point *point, Error *error) {
    Candidate candidate = {0};
    Runner runner = {0};
    double result;
    bool is_good = candidate_prepare(&candidate, spec, kernels_at(0), 0, error) &&
                   runner_start(&runner, &candidate, RUN_SIZE, error) &&
                   (runner_evaluate(&runner, &input, 1, 0, &result) ||
                    FAIL(error, "an index is outside its table"));
    runner_stop(&runner);
    candidate_clear(&candidate);
    if (!is_good)
        return false;
    Plan plan;
    Judge judge;
    plan_init(&plan, spec);
    judge_init(&judge, &plan);
    *point = judge_input(&judge, input, result);
    is_good = judge_succeeded(&judge, error);
    judge_clear(&judge);
    plan_clear(&plan);
    return is_good;
}
