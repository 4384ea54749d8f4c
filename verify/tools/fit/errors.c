#include "tools/fit/errors.h"

/* A limit gives the input that exceeds it by the largest factor, and this one is so low that any
 * error exceeds it. */
#define TINY_LIMIT "1e-100"

static void claim_weighted_limits(Text *text, const Problem *problem, ExactPolicy policy) {
    const char *metric = metric_names[problem->metric];
    text_printf(text, "[claim]\n%s = " TINY_LIMIT "/(%s)\n", metric, problem->weight->text);
    if (policy == EXACT_ALWAYS && problem->metric != METRIC_ULP)
        text_printf(text, "exact_%s = 1/(%s)\n", metric, problem->weight->text);
}

static const Verdict *claim_on(const Result *result, bool is_exact) {
    const Verdict *verdict = result->verdicts;
    while (!verdict->requirement->is_claim ||
           is_exact_limit(verdict->requirement->kind) != is_exact)
        verdict++;
    return verdict;
}

bool definition_read(Spec *spec, const Problem *problem, const char *definition, Error *error) {
    char *text = format_string(SEARCH_EFFORT "%s", definition);
    const bool is_read = spec_from_text(spec, "fit", text, error);
    free(text);
    if (!is_read && strstr(error->message, CONSTANT_OUT_OF_RANGE) != NULL)
        return FAIL(error, "the best coefficients are too large for %s",
                    arithmetic_of(problem)->name);
    return is_read || FAIL(error, "the fit does not make a valid file: %s", error->message);
}

static bool measure_as_it_is(const Problem *problem, const char *definition,
                             const SweepOptions *options, ExactPolicy policy, Spec *spec,
                             Result *result, Error *error) {
    *result = (Result){0};
    SweepOptions own = *options;
    own.first_suspect = ORDINAL_END;
    own.wants_averages |= problem->objective != OBJECTIVE_MAXIMUM;
    return definition_read(spec, problem, definition, error) &&
           analyse_spec(result, spec, &own, policy, error);
}

bool definition_measure(const Problem *problem, const char *definition, const SweepOptions *options,
                        ExactPolicy policy, Spec *spec, Result *result, Error *error) {
    Text text = {0};
    text_append(&text, definition);
    if (limit_weight(problem) == NULL && problem->objective == OBJECTIVE_MAXIMUM &&
        problem->given_target != NULL && spec_is_searched(problem->spec))
        text_printf(&text, "[claim]\n%s = %s\n", metric_names[problem->metric],
                    problem->given_target);
    if (limit_weight(problem) != NULL)
        claim_weighted_limits(&text, problem, policy);
    const bool is_good = measure_as_it_is(problem, text.data, options, policy, spec, result, error);
    text_clear(&text);
    return is_good;
}

void write_limit_value(Text *text, const char *number, const Weight *weight) {
    char *end;
    const bool is_plain = strtod(number, &end) > 0 && *end == '\0';
    if (weight == NULL)
        text_append(text, number);
    else
        text_printf(text, is_plain ? "%s/(%s)" : "(%s)/(%s)", number, weight->text);
}

bool definition_meets_limit(const Problem *problem, const char *definition,
                            const SweepOptions *options, const char *limit) {
    Text claim = {0};
    text_printf(&claim, "%s[claim]\n%s = ", definition,
                requirement_rules[limit_kind(problem)].name);
    write_limit_value(&claim, limit, limit_weight(problem));
    Spec spec;
    Result result;
    const bool meets =
        measure_as_it_is(problem, claim.data, options, EXACT_IF_REQUIRED, &spec, &result,
                         &(Error){0}) &&
        !result_has_fault(&result) && claim_on(&result, false)->holds &&
        (!result.is_searched || problem->weight != NULL ||
         problem->objective != OBJECTIVE_MAXIMUM || claim_on(&result, false)->is_proved);
    result_clear(&result);
    spec_clear(&spec);
    text_clear(&claim);
    return meets;
}

double error_found(const Result *result, const Problem *problem) {
    if (result->mismatches > 0)
        return INFINITY;
    if (problem->objective == OBJECTIVE_RMS)
        return result->average.values[AVERAGE_RMS];
    if (problem->objective == OBJECTIVE_SFDR)
        return result_has_spectrum(result)
                   ? amplitude_of(-result->distortion.bounds[DISTORTION_SFDR].low)
                   : INFINITY;
    if (problem->weight == NULL)
        return result_maximum(result, problem->metric);
    const Verdict *claim = claim_on(result, false);
    return verdict_shows_error(claim) ? fabs(claim->witness.errors[problem->metric]) *
                                            weight_at(problem->weight, claim->witness.input.x)
                                      : 0;
}

const ExactMaximum *exact_error_of(const Result *result, const Problem *problem) {
    return problem->metric == METRIC_ULP   ? NULL
           : limit_weight(problem) != NULL ? &claim_on(result, true)->exact
                                           : &result->exact.maxima[problem->metric];
}
