#include "tools/choose/fit_file.h"

#include "show/text/phrases.h"
#include "show/text/spectrum_text.h"

static Numeral error_title(const Fit *fit) {
    Numeral title;
    snprintf(title.text, sizeof title.text, "%s%s",
             limit_weight(&fit->problem) != NULL ? "weighted " : "",
             metric_title(&fit->spec, fit->problem.metric));
    return title;
}

static void write_type(Text *text, const Fit *fit) {
    char *const *coefficients = fit->drafts->coefficients;
    if (coefficients[fit->problem.term_count - 1] == NULL &&
        coefficients[numerator_count(&fit->problem) - 1] == NULL)
        text_append(text, "# Fewer terms do as well: those that are left out gain nothing.\n");
    if (fit->has_one_parity)
        text_append(text, "# Only every other power is used, since the others add more rounding "
                          "than they gain.\n");
    if (fit->own_form != NULL)
        text_append(
            text, "# The highest term is divided out of the numerator, since that rounds less.\n");
    if (draft_is_rational(fit->drafts))
        text_append(text, "# The denominator is proved to have no zero in the interval.\n");
}

static void write_objective(Text *text, const Fit *fit) {
    const Problem *problem = &fit->problem;
    if (problem->objective == OBJECTIVE_SFDR)
        text_printf(text, "# Highest SFDR in exact arithmetic: %s.\n",
                    error_numeral(problem, fit_level(fit), 7).text);
    else
        text_printf(text, "# Least %sRMS error in exact arithmetic%s: %s.\n",
                    problem->weight != NULL ? "weighted " : "",
                    is_rational(problem) ? " (a local minimum)" : "",
                    rounded(fit_level(fit), 5).text);
}

static void write_evidence(Text *text, const Fit *fit, int dropped_parity) {
    const Solution *solution = &fit->solutions[fit->worst];
    if (strcmp(fit->problem.reference, fit->problem.spec->texts[KEY_REFERENCE]) != 0)
        text_append(text, "# Where the reference is 0/0, it is given its limit.\n");
    if (dropped_parity != 0)
        text_printf(text, "# %s is %s, so the %s powers%s are 0.\n",
                    fit->problem.form != fit->own_form ? "The best " POLYNOMIAL_NAME
                                                       : "The reference",
                    dropped_parity > 0 ? "even" : "odd", dropped_parity > 0 ? "odd" : "even",
                    dropped_parity < 0 && is_rational(&fit->problem) && fit->own_form == NULL
                        ? " of p and the odd ones of q"
                        : "");
    if (is_rational(&fit->problem))
        write_type(text, fit);
    if (solution->level == 0) {
        text_append(
            text,
            "# In exact arithmetic these terms fit the reference, to the working precision.\n");
        return;
    }
    if (fit->problem.objective != OBJECTIVE_MAXIMUM) {
        write_objective(text, fit);
        return;
    }
    const bool is_joined = fit->count > 1 && fit->problem.is_continuous;
    const bool is_best = !is_joined || solution->level <= fit->least_joined * (1 + 1e-7);
    text_printf(text, "# %s %s error in exact arithmetic: %s, after %d round%s of exchange.\n",
                is_best ? "Minimax" : "Largest", error_title(fit).text,
                rounded(solution->level, 12).text, solution->rounds,
                solution->rounds == 1 ? "" : "s");
    if (fit->count > 1)
        text_printf(text, "# That is of the worst of the %zu pieces, whose index is %zu.\n",
                    fit->count, fit->worst);
    if (is_joined)
        text_append(text, "# Neighbouring pieces meet.\n");
    if (!is_best)
        text_printf(text, "# The best joints were not found, but none give an error under %s.\n",
                    rounded(fit->least_joined * (1 - 1e-3), 4).text);
    text_printf(text,
                "# The error equioscillates, so its peaks are equal. It reaches that level at %zu "
                "point%s%s.\n",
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

static void write_method(Text *text, const Fit *fit) {
    for (const char *line = fit->method; *line != '\0'; line = strchr(line, '\n') + 1)
        text_printf(text, "# %.*s\n", (int)strcspn(line, "\n"), line);
}

static void write_measurement(Text *text, const Fit *fit) {
    const Result *result = &fit->result;
    const Metric metric = fit->problem.metric;
    const char *type = result_type_of(&fit->problem)->name;
    const bool is_minimax = fit->problem.objective == OBJECTIVE_MAXIMUM;
    if (fit->problem.objective == OBJECTIVE_RMS)
        text_printf(text, "# RMS error in %s: %s.\n", type,
                    average_numeral(result, AVERAGE_RMS).text);
    if (fit->problem.objective == OBJECTIVE_SFDR && result_has_spectrum(result))
        text_printf(text, "# SFDR in %s: %s.\n", type, level_numeral(result, DISTORTION_SFDR).text);
    const Numeral found = rounded(
        is_minimax ? error_found(result, &fit->problem) : result_maximum(result, metric), 7);
    text_printf(text, "# Largest %s error in %s", error_title(fit).text, type);
    if (result_is_exhaustive(result))
        text_printf(text, ", on all %s inputs: %s.\n", grouped(result->inputs).text, found.text);
    else if (isfinite(sure_error(result, metric)))
        text_printf(text, ": a search finds %s, and the limits below are proved.\n", found.text);
    else
        text_printf(text, ": a search finds %s. No bound could be proved, so it has no limit.\n",
                    found.text);
}

/* The weight may be NULL. */
static void write_limit(Text *text, const Fit *fit, RequirementKind kind, double value,
                        const Weight *weight) {
    if (spec_requirement(&fit->spec, kind) != NULL ||
        !(value == 0 || (value > 1e-199 && value < 1e199)))
        return;
    /* A tiny error is measured as 0, but limits are decided on the true one. */
    const ExactMaximum *exact = &fit->result.exact.maxima[METRIC_ABS];
    const bool may_be_zero = is_exact_limit(kind) ||
                             (kind != REQUIRE_RMS && exact->status == PROOF_DONE &&
                              exact->upper == 0 && !type_is_float64(result_type_of(&fit->problem)));
    const Numeral number =
        value == 0 && !may_be_zero ? least_limit() : rounded_up(value * (1 + LIMIT_MARGIN), 3);
    const Problem *problem = &fit->problem;
    const double target = problem->given_target_value;
    const bool is_target = problem->given_target != NULL && kind == limit_kind(problem) &&
                           weight == limit_weight(problem) && value <= target &&
                           strtod(number.text, NULL) > target;
    text_printf(text, "%s = ", requirement_rules[kind].name);
    write_limit_value(text, is_target ? problem->given_target : number.text,
                      value > 0 ? weight : NULL);
    text_append(text, "\n");
}

/* It is rounded down to a tenth of a dB, unless that would be less than the target. */
static void write_sfdr_limit(Text *text, const Fit *fit) {
    const double level = floor(-10 * decibels(fit_error(fit))) / 10;
    const double target =
        fit->problem.given_target != NULL ? -decibels(fit->problem.given_target_value) : 0;
    if (spec_requirement(&fit->spec, REQUIRE_SFDR) == NULL && level > 0)
        text_printf(text, "sfdr = %s\n", rounded(greater(level, target), 7).text);
}

/* A search has no weighted bound. */
static void write_limits(Text *text, const Fit *fit) {
    const Result *result = &fit->result;
    const Problem *problem = &fit->problem;
    if (problem->objective == OBJECTIVE_SFDR)
        write_sfdr_limit(text, fit);
    if (problem->objective == OBJECTIVE_RMS)
        write_limit(text, fit, REQUIRE_RMS, fit_error(fit), NULL);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        if ((RequirementKind)metric == limit_kind(problem) &&
            (result_is_exhaustive(result) || problem->weight == NULL))
            write_limit(text, fit, (RequirementKind)metric, fit_error(fit), problem->weight);
        else if ((metric == problem->metric && metric != METRIC_REL) ||
                 (metric == METRIC_ABS && !fit_is_written(fit)))
            write_limit(text, fit, (RequirementKind)metric, sure_error(result, metric), NULL);
    }
    const ExactMaximum *own = exact_error_of(result, problem);
    const ExactMaximum *exact = own != NULL ? own : &result->exact.maxima[METRIC_ABS];
    if (result->has_exact && exact->status == PROOF_DONE)
        write_limit(text, fit,
                    problem->metric == METRIC_REL ? REQUIRE_EXACT_REL : REQUIRE_EXACT_ABS,
                    exact->upper, own != NULL ? limit_weight(problem) : NULL);
}

static void write_shape_flags(Text *text, const Problem *problem) {
    bool is_full = true; /* each side has all powers up to its last */
    for (size_t i = 0; i < problem->term_count; i++)
        is_full &= problem->terms[i].power ==
                   (int)(i - (problem->terms[i].is_in_denominator ? numerator_count(problem) : 0));
    text_append(text, is_full ? "--degree " : "--terms ");
    for (size_t i = 0; i < problem->term_count; i++) {
        const bool ends_side = i + 1 == problem->term_count || i + 1 == numerator_count(problem);
        if (ends_side || !is_full)
            text_printf(text, "%d%s", problem->terms[i].power,
                        i + 1 == problem->term_count ? ""
                        : ends_side                  ? "/"
                                                     : ",");
    }
    if (has_pieces(problem))
        text_printf(text, " --pieces %zu", problem->piece_count);
    else if (problem->centre != 0)
        text_printf(text, " --centre %s", decimal_double(problem->centre).text);
}

static void write_attempts(Text *text, const Contest *contest) {
    const Problem *own = &contest->fit->problem;
    if (contest->attempt_count == 0 || own->given_target == NULL ||
        (contest->attempt_count == 1 &&
         (fit_is_written(contest->fit) ||
          (!is_rational(own) && !has_pieces(own) && own->centre == 0))))
        return;
    text_append(text, "#\n# These meet the target. For another, give its flags in place of "
                      "--target and any --shape:\n");
    for (size_t i = 0; i < contest->attempt_count; i++) {
        const Attempt *attempt = &contest->attempts[i];
        text_printf(text, "#   %-10s %2d operations, cost %2d, %s %-9s  ",
                    i == 0 ? "chosen:" : "runner-up:", attempt->operations, attempt->cost,
                    error_word(own), error_bound_numeral(own, attempt->error, 4).text);
        if (attempt->flags.text[0] != '\0')
            text_printf(text, "%s%s", attempt->flags.text,
                        has_integer_arithmetic(&own->spec->numerics) ? "" : ", with the target");
        else
            write_shape_flags(text, &attempt->problem);
        text_append(text, "\n");
    }
}

void write_fit_file(Text *text, const Contest *contest, const char *command) {
    const Fit *fit = contest->fit;
    text_printf(text, "# %s\n#\n", command);
    if (fit_is_written(fit))
        write_method(text, fit);
    else
        write_evidence(text, fit, contest->dropped_parity);
    write_measurement(text, fit);
    if (fit->problem.metric == METRIC_REL && isinf(fit_error(fit)) &&
        isfinite(sure_error(&fit->result, METRIC_REL)))
        text_append(text, "# Where the reference is 0 or nearly so, the result is too large for "
                          "any relative limit.\n");
    if (fit->is_tuned && fit_is_written(fit))
        text_append(text, "# The coefficients are tuned.\n");
    else if (fit->is_tuned)
        text_printf(text, "# The coefficients are tuned floats; plain rounding gives %s.\n",
                    rounded(fit->tuning.rounded_error, 7).text);
    write_attempts(text, contest);
    text_append(text, "\n");
    text_append(text, fit->definition);
    write_limits(text, fit);
}
