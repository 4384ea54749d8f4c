#include "result/mistype.h"

#include "evaluation/candidate/candidate.h"
#include "measure/spread.h"

enum { SAMPLE_SIZE = 64, FAR_STEPS = 1024 };

static bool evaluate_once(const Candidate *candidate, const Input *inputs, size_t count,
                          double *results) {
    Runner runner;
    Error ignored;
    const bool is_good = runner_start(&runner, candidate, RUN_SIZE, &ignored) &&
                         runner_evaluate(&runner, inputs, count, 0, results);
    runner_stop(&runner);
    return is_good;
}

/* False too if an input of the sample is left out. */
static bool evaluate_sample(const Candidate *candidate, const Plan *plan, Input *inputs,
                            double *results) {
    Runner runner;
    Error ignored;
    const bool is_good = runner_start(&runner, candidate, RUN_SIZE, &ignored) &&
                         take_spread_inputs(plan, &runner, inputs, SAMPLE_SIZE) == SAMPLE_SIZE &&
                         runner_evaluate(&runner, inputs, SAMPLE_SIZE, 0, results);
    runner_stop(&runner);
    return is_good;
}

/* A double travels in the register of a vector of four floats, on x86-64 and on AArch64. So each
 * input becomes a vector that is full of copies of it as a double. */
static bool evaluate_as_doubles(const Candidate *candidate, const Input *inputs, double *results) {
    Spec spec = *candidate->spec;
    spec.signature.lanes = spec.signature.lanes > 1 ? spec.signature.lanes : 4;
    const size_t lanes = (size_t)spec.signature.lanes;
    Input vectors[SAMPLE_SIZE * LINE_LANES];
    double halves[SAMPLE_SIZE * LINE_LANES];
    for (size_t at = 0; at < SAMPLE_SIZE * lanes; at++)
        vectors[at].x = type_value(&float32_type, double_bits(inputs[at / lanes].x) >> at % 2 * 32);
    Candidate wider;
    Error ignored;
    const bool is_good = candidate_prepare(&wider, &spec, candidate->kernels,
                                           candidate->timeout_seconds, &ignored) &&
                         evaluate_once(&wider, vectors, SAMPLE_SIZE * lanes, halves);
    candidate_clear(&wider);
    for (size_t i = 0; i < SAMPLE_SIZE && is_good; i++) {
        const uint64_t low = type_bits(&float32_type, halves[i * lanes]);
        const uint64_t high = type_bits(&float32_type, halves[i * lanes + 1]);
        results[i] = (float)double_from_bits(high << 32 | low);
    }
    return is_good;
}

/* At least 1, so that two can be compared by their ratio. */
static double distance(double result, double correct) {
    if (!isfinite(result) || !isfinite(correct))
        return same_result(result, correct) ? 1 : INFINITY;
    return 1 + fabs((double)(type_rank(&float32_type, result) - type_rank(&float32_type, correct)));
}

Mistype suspect_mistype(const Candidate *candidate, const Plan *plan, const Tally *tally) {
    const Spec *spec = plan->spec;
    const bool is_untyped = is_float32_throughout(&spec->numerics) && spec->numerics.arity == 1 &&
                            spec->texts[KEY_LIBRARY] != NULL && spec->texts[KEY_SOURCE] == NULL &&
                            spec->texts[KEY_CALL] == NULL && spec->signature.kind == CALL_VALUE &&
                            !signature_is_scalable(&spec->signature);
    const bool is_far =
        bins_used(tally->histogram) > bin_of(FAR_STEPS) || tally->broken[BROKEN_MISMATCH].count > 0;
    Input inputs[SAMPLE_SIZE];
    double as_floats[SAMPLE_SIZE];
    double as_doubles[SAMPLE_SIZE];
    if (!is_untyped || !is_far || !evaluate_sample(candidate, plan, inputs, as_floats))
        return MISTYPE_NONE;
    bool fits_doubles = evaluate_as_doubles(candidate, inputs, as_doubles);
    bool prefers_doubles = false;
    bool is_unchanged = true;
    Judge judge;
    judge_init(&judge, plan);
    for (size_t i = 0; i < SAMPLE_SIZE; i++) {
        is_unchanged &= same_result(as_floats[i], inputs[i].x);
        if (!fits_doubles)
            continue;
        const double correct = judge_input(&judge, inputs[i], 0).correct;
        const double by_float = distance(as_floats[i], correct);
        const double by_double = distance(as_doubles[i], correct);
        fits_doubles = !(by_double > (double)FAR_STEPS * by_float);
        /* A function of floats leaves the high half of a double as it is, or clears it. */
        prefers_doubles |= by_float > (double)FAR_STEPS * by_double &&
                           distance(as_doubles[i], inputs[i].x) > (double)FAR_STEPS &&
                           as_doubles[i] != 0 && isfinite(as_doubles[i]);
    }
    judge_clear(&judge);
    return fits_doubles && prefers_doubles ? MISTYPE_DOUBLE
           : is_unchanged                  ? MISTYPE_UNCHANGED
                                           : MISTYPE_NONE;
}
