#include "fit/errors.h"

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

bool draft_measure(const Draft *drafts, size_t count, const SweepOptions *options,
                   ExactPolicy policy, Spec *spec, Result *result, Error *error) {
    *result = (Result){0};
    Text text = {0};
    text_append(&text, SEARCH_EFFORT);
    draft_write(&text, drafts, count);
    if (drafts->problem->weight != NULL)
        claim_weighted_limits(&text, drafts->problem, policy);
    const bool is_read = spec_from_text(spec, "fit", text_string(&text), error);
    text_clear(&text);
    if (!is_read)
        return FAIL(error, "the best coefficients are too large for %s",
                    arithmetic_of(drafts->problem)->name);
    return analyse_spec(result, spec, options, policy, error);
}

double error_found(const Result *result, const Problem *problem) {
    if (result->mismatches > 0)
        return INFINITY;
    if (problem->weight == NULL)
        return result_maximum(result, problem->metric);
    const Verdict *claim = claim_on(result, false);
    return claim->has_witness ? fabs(claim->witness.errors[problem->metric]) *
                                    weight_at(problem->weight, claim->witness.input.x)
                              : 0;
}

const ExactMaximum *exact_error_of(const Result *result, const Problem *problem) {
    return problem->metric == METRIC_ULP ? NULL
           : problem->weight != NULL     ? &claim_on(result, true)->exact
                                         : &result->exact.maxima[problem->metric];
}

double sure_error(const Result *result, Metric metric) {
    return result->mismatches > 0         ? INFINITY
           : result_is_exhaustive(result) ? result_maximum(result, metric)
           : result->has_upper            ? result->upper[metric]
                                          : INFINITY;
}
