#include "tools/fit/fit.h"

#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "tools/fit/joints.h"
#include "tools/fit/pieces.h"
#include "tools/fit/soundness.h"
#include "tools/tune/tune_text.h"

#include <ctype.h>

void fit_free(Fit *fit) {
    if (fit == NULL)
        return;
    result_clear(&fit->result);
    spec_clear(&fit->spec);
    for (size_t i = 0; i < fit->count; i++) {
        draft_clear(&fit->drafts[i]);
        solution_clear(&fit->solutions[i]);
    }
    if (fit->own_form != NULL)
        form_clear(fit->own_form);
    free(fit->own_form);
    free(fit->definition);
    free(fit->method);
    free(fit->drafts);
    free(fit->solutions);
    free(fit->pieces);
    free(fit);
}

double fit_level(const Fit *fit) {
    if (fit_is_written(fit))
        return fit->likely_level;
    if (fit->problem.objective != OBJECTIVE_RMS)
        return fit->solutions[fit->worst].level;
    double level = 0;
    for (size_t i = 0; i < fit->count; i++)
        level = hypot(level, fit->solutions[i].level / sqrt((double)fit->count));
    return level;
}

static void find_worst(Fit *fit) {
    for (size_t i = 0; i < fit->count; i++)
        fit->worst = fit->solutions[i].level > fit->solutions[fit->worst].level ? i : fit->worst;
}

static bool solve_pieces(Fit *fit, Error *error) {
    for (size_t i = 0; i < fit->count; i++) {
        if (!remez(&fit->solutions[i], &fit->pieces[i], error))
            return false;
        if (misses_target(&fit->problem, fit->solutions[i].level))
            return true;
    }
    for (size_t i = 0; i < fit->count; i++)
        fit->pieces[i].target = 0; /* the joints need whole solutions */
    return !fit->problem.is_continuous || fit->count == 1 ||
           join_pieces(fit->pieces, fit->solutions, &fit->least_joined, error);
}

Fit *fit_solve(const Problem *problem, bool uses_fma, Error *error) {
    Fit *fit = allocate(1, sizeof(Fit));
    fit->problem = *problem;
    if (problem->objective != OBJECTIVE_MAXIMUM)
        fit->problem.target = 0; /* These have no lower bound before they are solved. */
    problem = &fit->problem;
    fit->count = has_pieces(problem) ? problem->piece_count : 1;
    fit->pieces = allocate(fit->count, sizeof(Problem));
    fit->solutions = allocate(fit->count, sizeof(Solution));
    fit->drafts = allocate(fit->count, sizeof(Draft));
    if (has_pieces(problem))
        cut_into_pieces(fit->pieces, problem);
    else
        *fit->pieces = *problem;
    if (!solve_pieces(fit, error)) {
        fit_free(fit);
        return NULL;
    }
    find_worst(fit);
    for (size_t i = 0; i < fit->count && !misses_target(problem, fit_level(fit)); i++)
        draft_init(&fit->drafts[i], &fit->pieces[i], &fit->solutions[i], uses_fma);
    if (!misses_target(problem, fit_level(fit)))
        fit->definition = drafts_definition(fit->drafts, fit->count);
    return fit;
}

Fit *fit_of_formula(const Problem *problem, const char *formula, const char *method,
                    double likely_level) {
    Fit *fit = allocate(1, sizeof(Fit));
    fit->problem = *problem;
    fit->definition = formula_definition(problem, formula);
    fit->method = copy_string(method);
    fit->likely_level = likely_level;
    if (definition_read(&fit->spec, problem, fit->definition, &(Error){0}))
        return fit;
    fit_free(fit);
    return NULL;
}

/* The grid could have missed a narrow peak; the proof cannot have. */
static bool check_against_proof(const Fit *fit, Error *error) {
    const ExactMaximum *proved = exact_error_of(&fit->result, &fit->problem);
    if (fit->is_tuned || proved == NULL || fit->problem.objective != OBJECTIVE_MAXIMUM ||
        fit_level(fit) == 0)
        return true;
    return proved->status != PROOF_DONE || proved->lower <= fit_level(fit) * (1 + 1e-6) ||
           FAIL(error,
                "the fit should have an error of %s, but it is %s at x = %s: the reference has "
                "a feature too narrow for the search",
                rounded(fit_level(fit), 7).text, rounded(proved->lower, 7).text,
                rounded(proved->at.x, 10).text);
}

/* Returns how far the error that was found may be off. Only an RMS error is an estimate. */
static double margin_found(const Result *result, const Problem *problem) {
    return problem->objective == OBJECTIVE_RMS ? 2 * result->average.margins[AVERAGE_RMS] : 0;
}

/* A relative limit also bounds results where the reference is tiny, which no maximum shows. An RMS
 * error is an estimate until a limit on it is decided. */
static double raise_to_limit(const Fit *fit, const SweepOptions *options, double error) {
    static const double factors[] = {1 + LIMIT_MARGIN, 1.01, 1.25, 2, 16, 1024};
    const bool may_be_short = fit->problem.objective == OBJECTIVE_RMS ||
                              (fit->problem.metric == METRIC_REL &&
                               may_come_below(&fit->spec, fit->spec.numerics.result.least_normal));
    if (!may_be_short || !(error > 0 && isfinite(error)))
        return error;
    for (size_t i = 0; i < COUNT_OF(factors); i++)
        if (definition_meets_limit(&fit->problem, fit->definition, options,
                                   hex_float(error * factors[i]).text))
            return i == 0 ? error : error * factors[i];
    return INFINITY;
}

/* Only the target itself, as a limit, can decide an error that seems to equal it. */
static double decide_error(const Fit *fit, const SweepOptions *options) {
    const Problem *problem = &fit->problem;
    const double found = problem->weight != NULL || problem->objective != OBJECTIVE_MAXIMUM
                             ? error_found(&fit->result, problem)
                             : sure_error(&fit->result, problem->metric);
    if (problem->objective == OBJECTIVE_SFDR)
        return found;
    const double margin = margin_found(&fit->result, problem);
    const double error = raise_to_limit(fit, options, found + margin);
    const double target = problem->given_target_value;
    if (problem->given_target == NULL || found - margin > target * (1 + LIMIT_MARGIN) ||
        error < target * (1 - LIMIT_MARGIN))
        return error;
    return definition_meets_limit(&fit->problem, fit->definition, options, problem->given_target)
               ? lesser(error, target)
               : greater(error, nextafter(target, INFINITY));
}

static bool check_numerator(const Fit *fit, Error *error) {
    return !is_rational(&fit->problem) || draft_term_count(fit->drafts, false) > 0 ||
           fit_level(fit) == 0 ||
           FAIL(error,
                "the best fit with these degrees is 0, with an error of %s: the numerator cannot "
                "follow the signs of the reference",
                rounded(fit_level(fit), 7).text);
}

static bool tune_drafts(Fit *fit, const SweepOptions *options, Thoroughness thoroughness,
                        Error *error) {
    const bool is_good =
        tune(fit->drafts, fit->solutions, fit->count, options, thoroughness, &fit->tuning, error);
    fit->is_tuned = true;
    free(fit->definition);
    fit->definition = drafts_definition(fit->drafts, fit->count);
    return is_good;
}

void fit_tune_formula(Fit *fit, const SweepOptions *options, Thoroughness thoroughness) {
    const Document *document = &fit->spec.document;
    List kept = {0};
    for (const Entry *entry = document->entries; entry < document->entries + document->count;
         entry++)
        if (entry->section == SECTION_LET &&
            (!islower((unsigned char)entry->key[0]) || !isdigit((unsigned char)entry->key[1])))
            list_add(&kept, entry->key);
    const TuneSettings settings = {
        options, fit->problem.metric, thoroughness, &kept,
        thoroughness == TUNE_FULLY ? 0 : fit->problem.given_target_value * (1 - LIMIT_MARGIN)};
    char *text = format_string(SEARCH_EFFORT "%s", fit->definition);
    TunedText tuned;
    if (tune_text(&tuned, &fit->spec, text, &settings, &(Error){0}) && tuned.changed.count > 0) {
        free(fit->definition);
        fit->definition = copy_string(tuned.text.data + strlen(SEARCH_EFFORT));
        fit->is_tuned = true;
    }
    tuned_text_clear(&tuned);
    free(text);
    list_clear(&kept);
}

static bool measure_definition(Fit *fit, const SweepOptions *options, ExactPolicy policy,
                               Error *error) {
    result_clear(&fit->result);
    spec_clear(&fit->spec);
    return definition_measure(&fit->problem, fit->definition, options, policy, &fit->spec,
                              &fit->result, error);
}

static bool measure_drafts(Fit *fit, const SweepOptions *options, Thoroughness thoroughness,
                           Error *error) {
    return check_numerator(fit, error) &&
           (thoroughness == TUNE_NOT || tune_drafts(fit, options, thoroughness, error)) &&
           measure_definition(fit, options, EXACT_ALWAYS, error) &&
           (!draft_is_rational(fit->drafts) || check_denominator(&fit->spec, error)) &&
           check_against_proof(fit, error);
}

/* The exact error of a formula with so many branches is slow to find, and decides nothing. */
static bool measure_formula(Fit *fit, const SweepOptions *options, Thoroughness thoroughness,
                            Error *error) {
    if (thoroughness != TUNE_NOT)
        fit_tune_formula(fit, options, thoroughness);
    return measure_definition(fit, options, EXACT_IF_REQUIRED, error) &&
           (!result_has_fault(&fit->result) ||
            FAIL(error, "the fit overflows %s", arithmetic_of(&fit->problem)->name));
}

bool fit_measure(Fit *fit, const SweepOptions *options, Thoroughness thoroughness, Error *error) {
    const bool is_good =
        (fit_is_written(fit) ? measure_formula : measure_drafts)(fit, options, thoroughness,
                                                                 error) &&
        (fit->result.mismatches == 0 ||
         FAIL(error,
              "in %s the fit or the reference is NaN or infinite at x = %s, and the other is not",
              result_type_of(&fit->problem)->name,
              hex_float(fit->result.first_mismatch.input.x).text));
    fit->error = is_good ? decide_error(fit, options) : INFINITY;
    return is_good;
}

int fit_operations(const Fit *fit) {
    return total_operations(count_operations(&fit->spec.expr, fit->spec.formula));
}

int fit_cost(const Fit *fit) {
    return weighted_operations(count_operations(&fit->spec.expr, fit->spec.formula));
}

Preview fit_preview(const Fit *fit, const SweepOptions *options) {
    SweepOptions quick = *options;
    quick.is_quick = true;
    quick.observer = (Observer){0};
    Spec spec;
    Result result;
    Preview preview = {INFINITY, false};
    if (definition_measure(&fit->problem, fit->definition, &quick, EXACT_WITHOUT_PROOF, &spec,
                           &result, &(Error){0}) &&
        !result_has_fault(&result)) {
        preview = (Preview){
            error_found(&result, &fit->problem) - margin_found(&result, &fit->problem), true};
        for (size_t i = 0; i < result.verdict_count; i++)
            preview.may_pass &=
                result.verdicts[i].violations == 0 || result.verdicts[i].requirement->is_claim;
    }
    result_clear(&result);
    spec_clear(&spec);
    return preview;
}
