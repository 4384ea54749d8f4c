#include "tools/fit/errors.h"

/* The limits of float64 come from the proof, so a short search will do. */
#define SEARCH_EFFORT "effort = 0.05\n"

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

static bool measure_with(const Draft *drafts, size_t count, const char *claims,
                         const SweepOptions *options, ExactPolicy policy, Spec *spec,
                         Result *result, Error *error) {
    *result = (Result){0};
    Text text = {0};
    text_append(&text, SEARCH_EFFORT);
    draft_write(&text, drafts, count);
    text_append(&text, claims);
    const bool is_read = spec_from_text(spec, "fit", text_string(&text), error);
    text_clear(&text);
    if (!is_read && strstr(error->message, CONSTANT_OUT_OF_RANGE) != NULL)
        return FAIL(error, "the best coefficients are too large for %s",
                    arithmetic_of(drafts->problem)->name);
    if (!is_read)
        return FAIL(error, "the fit does not make a valid file: %s", error->message);
    SweepOptions own = *options;
    own.wants_averages |= drafts->problem->objective != OBJECTIVE_MAXIMUM;
    return analyse_spec(result, spec, &own, policy, error);
}

bool draft_measure(const Draft *drafts, size_t count, const SweepOptions *options,
                   ExactPolicy policy, Spec *spec, Result *result, Error *error) {
    Text claims = {0};
    if (limit_weight(drafts->problem) != NULL)
        claim_weighted_limits(&claims, drafts->problem, policy);
    const bool is_good =
        measure_with(drafts, count, text_string(&claims), options, policy, spec, result, error);
    text_clear(&claims);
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

bool drafts_meet_limit(const Draft *drafts, size_t count, const SweepOptions *options,
                       const char *limit) {
    const Problem *problem = drafts->problem;
    Text claim = {0};
    text_printf(&claim, "[claim]\n%s = ", requirement_rules[limit_kind(problem)].name);
    write_limit_value(&claim, limit, limit_weight(problem));
    Spec spec;
    Result result;
    const bool meets =
        measure_with(drafts, count, claim.data, options, EXACT_IF_REQUIRED, &spec, &result,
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
