#include "output/fit_file.h"

#include "output/phrases.h"

static void write_type(Text *text, const Fit *fit) {
    char *const *coefficients = fit->draft.coefficients;
    if (coefficients[fit->problem.term_count - 1] == NULL &&
        coefficients[numerator_count(&fit->problem) - 1] == NULL)
        text_append(
            text, "# The best fit is of a lower type: the terms that are left out gain nothing.\n");
    if (draft_is_rational(&fit->draft))
        text_append(text, "# The denominator is proved to have no zero in the interval.\n");
}

static void write_evidence(Text *text, const Fit *fit) {
    const Solution *solution = &fit->solution;
    const char *metric = metric_title(&fit->spec, fit->problem.metric);
    if (fit->dropped_parity != 0)
        text_printf(
            text, "# The reference is %s, so the %s powers%s are 0.\n",
            fit->dropped_parity > 0 ? "even" : "odd", fit->dropped_parity > 0 ? "odd" : "even",
            fit->dropped_parity < 0 && is_rational(&fit->problem) ? " of p and the odd ones of q"
                                                                  : "");
    if (is_rational(&fit->problem))
        write_type(text, fit);
    if (solution->level == 0) {
        text_append(
            text,
            "# In exact arithmetic these terms fit the reference, to the working precision.\n");
        return;
    }
    text_printf(text, "# Minimax %s error in exact arithmetic: %s, after %d round%s of exchange.\n",
                metric, rounded(solution->level, 12).text, solution->rounds,
                solution->rounds == 1 ? "" : "s");
    text_printf(text, "# The error equioscillates: it reaches that level at %zu point%s%s.\n",
                solution->peak_count, solution->peak_count == 1 ? "" : "s",
                solution->is_folded ? " from 0 up" : "");
    for (size_t i = 0; i < solution->peak_count; i++)
        text_printf(text, "#   x = %-18s %s%s\n",
                    rounded(fabs(solution->peaks[i].x) <
                                    1e-20 * fabs(solution->peaks[solution->peak_count - 1].x)
                                ? 0
                                : solution->peaks[i].x,
                            10)
                        .text,
                    solution->peaks[i].error > 0 ? "+" : "",
                    rounded(solution->peaks[i].error, 12).text);
}

static void write_measurement(Text *text, const Fit *fit) {
    const Result *result = &fit->result;
    const Metric metric = fit->problem.metric;
    const Numeral found = rounded(error_found(result, &fit->problem), 7);
    text_printf(text, "# Largest %s error in %s", metric_title(result->spec, metric),
                result_type_of(&fit->problem)->name);
    if (result_is_exhaustive(result))
        text_printf(text, ", on all %s inputs: %s.\n", grouped(result->inputs).text, found.text);
    else if (isfinite(sure_error(result, metric)))
        text_printf(text, ": a search finds %s, and the limits below are proved.\n", found.text);
    else
        text_printf(text, ": a search finds %s. No bound could be proved, so it has no limit.\n",
                    found.text);
}

static void write_limit(Text *text, const Fit *fit, RequirementKind kind, double value) {
    if (spec_requirement(&fit->spec, kind) == NULL &&
        (value == 0 || (value > 1e-199 && value < 1e199)))
        text_printf(text, "%s = %s\n", requirement_names[kind],
                    rounded_up(value * (1 + 1e-9), 3).text);
}

void write_fit_file(Text *text, const Fit *fit, const FitSettings *settings, const char *command) {
    const Result *result = &fit->result;
    const Metric metric = fit->problem.metric;
    text_printf(text, "# %s\n#\n", command);
    write_evidence(text, fit);
    write_measurement(text, fit);
    if (settings->tunes)
        text_printf(text, "# The coefficients are tuned floats; plain rounding gives %s.\n",
                    rounded(fit->tuning.rounded_error, 7).text);
    text_append(text, "\n");
    draft_write(text, &fit->draft);
    write_limit(text, fit, REQUIRE_ABS, sure_error(result, METRIC_ABS));
    if (metric != METRIC_ABS)
        write_limit(text, fit, (RequirementKind)metric, sure_error(result, metric));
    const Metric exact = metric == METRIC_REL ? METRIC_REL : METRIC_ABS;
    if (result->exact.maxima[exact].status == PROOF_DONE)
        write_limit(text, fit, exact == METRIC_REL ? REQUIRE_EXACT_REL : REQUIRE_EXACT_ABS,
                    result->exact.maxima[exact].upper);
}
