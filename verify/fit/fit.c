#include "fit/fit.h"

#include "base/memory.h"
#include "base/numeral.h"
#include "fit/joints.h"
#include "fit/pieces.h"
#include "fit/soundness.h"

/* Once the exact error is below the target, more terms than this will not tame the rounding. */
enum { MOST_TERMS_AGAINST_ROUNDING = 3, MOST_TARGET_TERMS = 24 };

void fit_clear(Fit *fit) {
    result_clear(&fit->result);
    spec_clear(&fit->spec);
    for (size_t i = 0; i < fit->count; i++) {
        draft_clear(&fit->drafts[i]);
        solution_clear(&fit->solutions[i]);
    }
    free(fit->drafts);
    free(fit->solutions);
    free(fit->pieces);
    *fit = (Fit){.dropped_parity = fit->dropped_parity};
}

/* Keeps the fixed terms, and the first `count` free ones of the parity; 0 is any. */
static Problem with_terms(const Problem *problem, int parity, size_t count) {
    Problem chosen = *problem;
    chosen.term_count = 0;
    for (size_t i = 0; i < problem->term_count; i++) {
        const Term *term = &problem->terms[i];
        const bool is_wanted = count > 0 && suits_parity(term, parity);
        if (term->fixed != NO_NODE || is_wanted)
            chosen.terms[chosen.term_count++] = *term;
        count -= is_wanted && term->fixed == NO_NODE;
    }
    return chosen;
}

/* The parity of the reference, if terms of that parity alone can honour the fixed ones. */
static int usable_parity(const Problem *problem) {
    const int parity = polynomial_parity(problem);
    bool has_term[2] = {false, !is_rational(problem)};
    for (size_t i = 0; i < problem->term_count; i++) {
        const bool matches = suits_parity(&problem->terms[i], parity);
        if (!matches && problem->terms[i].fixed != NO_NODE)
            return 0;
        has_term[problem->terms[i].is_in_denominator] |= matches;
    }
    return has_term[0] && has_term[1] ? parity : 0;
}

static bool is_symmetric(const Span *interval) {
    return interval->values[LOW] == -interval->values[HIGH];
}

static bool solve(Fit *fit, const Problem *problem, Error *error) {
    fit_clear(fit);
    fit->problem = *problem;

    fit->count = has_pieces(problem) ? problem->piece_count : 1;
    fit->pieces = allocate(fit->count, sizeof(Problem));
    fit->solutions = allocate(fit->count, sizeof(Solution));
    fit->drafts = allocate(fit->count, sizeof(Draft));
    if (has_pieces(problem))
        cut_into_pieces(fit->pieces, problem);
    else
        *fit->pieces = *problem;
    for (size_t i = 0; i < fit->count; i++)
        if (!remez(&fit->solutions[i], &fit->pieces[i], error))
            return false;
    if (problem->is_continuous && has_pieces(problem) &&
        !join_pieces(fit->pieces, fit->solutions, &fit->least_joined, error))
        return false;
    for (size_t i = 0; i < fit->count; i++)
        fit->worst = fit->solutions[i].level > fit_level(fit) ? i : fit->worst;
    return true;
}

static bool realise(Fit *fit, const FitSettings *settings, Error *error) {
    for (size_t i = 0; i < fit->count; i++)
        draft_init(&fit->drafts[i], &fit->pieces[i], &fit->solutions[i], settings->uses_fma);
    if (is_rational(&fit->problem) && draft_term_count(fit->drafts, false) == 0 &&
        fit_level(fit) > 0)
        return FAIL(error,
                    "the best fit of this type is 0, with an error of %s: the numerator cannot "
                    "follow the signs of the reference",
                    rounded(fit_level(fit), 7).text);
    return (!settings->tunes || tune(fit->drafts, fit->solutions, fit->count, &settings->options,
                                     &fit->tuning, error)) &&
           draft_measure(fit->drafts, fit->count, &settings->options, EXACT_ALWAYS, &fit->spec,
                         &fit->result, error);
}

/* The grid could have missed a narrow peak; the proof cannot have. */
static bool check_against_proof(const Fit *fit, const FitSettings *settings, Error *error) {
    const ExactMaximum *proved = exact_error_of(&fit->result, &fit->problem);
    if (settings->tunes || proved == NULL || fit_level(fit) == 0)
        return true;
    return proved->status != PROOF_DONE || proved->lower <= fit_level(fit) * (1 + 1e-6) ||
           FAIL(error,
                "the exchange levelled the error at %s, but it is %s at x = %s: the reference has "
                "a feature too narrow for the search",
                rounded(fit_level(fit), 7).text, rounded(proved->lower, 7).text,
                rounded(proved->at.x, 10).text);
}

static double measured_error(const Fit *fit) {
    return fit->problem.weight != NULL ? error_found(&fit->result, &fit->problem)
                                       : sure_error(&fit->result, fit->problem.metric);
}

/* Of the families of powers, solves the one that does best with this many free terms. */
static bool solve_best_family(Fit *fit, const Problem *problem, const int *parities, size_t count,
                              Error *error) {
    int best = -1;
    double best_level = INFINITY;
    for (int i = 0; i < 2 && (i == 0 || parities[i] != parities[0]); i++) {
        const Problem chosen = with_terms(problem, parities[i], count);
        if (solve(fit, &chosen, error) && fit_level(fit) < best_level) {
            best = i;
            best_level = fit_level(fit);
        }
    }
    const Problem chosen = with_terms(problem, parities[best == 1], count);
    return best >= 0 && (parities[0] == parities[1] || solve(fit, &chosen, error));
}

static bool reach_target(Fit *fit, const Problem *problem, const FitSettings *settings, int parity,
                         Error *error) {
    const double *ends = problem->spec->interval.values;
    const bool touches_zero = ends[LOW] <= 0 && ends[HIGH] >= 0;
    const int first_parity =
        is_symmetric(&problem->spec->interval) || (touches_zero && !settings->has_own_powers)
            ? parity
            : 0;
    const int parities[2] = {first_parity, is_symmetric(&problem->spec->interval) ? parity : 0};
    const size_t available = with_terms(problem, parities[1], MOST_TARGET_TERMS).term_count;
    double least_exact = INFINITY;
    double least_measured = INFINITY;
    int tries = 0;
    for (size_t count = 1; count <= available && tries < MOST_TERMS_AGAINST_ROUNDING; count++) {
        if (!solve_best_family(fit, problem, parities, count, error))
            continue;
        least_exact = lesser(least_exact, fit_level(fit));
        if (fit_level(fit) > settings->target)
            continue;
        if (!realise(fit, settings, error))
            return false;
        if (measured_error(fit) <= settings->target && fit->result.passes)
            return true;
        least_measured = fmin(least_measured, measured_error(fit));
        tries++;
    }
    if (least_measured <= settings->target)
        return true; /* the caller names the requirement that fails */
    if (tries > 0)
        return FAIL(error,
                    "the target is met in exact arithmetic, but rounding keeps the %s error "
                    "at %s or more%s",
                    result_type_of(problem)->name, rounded(least_measured, 4).text,
                    settings->tunes && settings->uses_fma ? ""
                                                          : "; --tune and --fma lower it a little");
    return isfinite(least_exact) &&
           FAIL(error,
                "%zu terms do not reach the target: their best error is %s. Narrow the interval",
                available, rounded(least_exact, 4).text);
}

bool fit_run(Fit *fit, const Problem *problem, const FitSettings *settings, Error *error) {
    *fit = (Fit){0};
    if (!check_problem(problem, error))
        return false;
    const int parity = usable_parity(problem);
    const Problem chosen =
        with_terms(problem, is_symmetric(&problem->spec->interval) ? parity : 0, MAX_FIT_TERMS);
    fit->dropped_parity = chosen.term_count < problem->term_count ? parity : 0;
    const bool is_found = settings->target > 0
                              ? reach_target(fit, problem, settings, parity, error)
                              : solve(fit, &chosen, error) && realise(fit, settings, error);
    return is_found && (!draft_is_rational(fit->drafts) || check_denominator(&fit->spec, error)) &&
           check_against_proof(fit, settings, error) &&
           (fit->result.mismatches == 0 ||
            FAIL(error,
                 "in %s the fit or the reference is NaN or infinite at x = %s, and the other "
                 "is not",
                 result_type_of(problem)->name,
                 hex_float(fit->result.first_mismatch.input.x).text));
}
