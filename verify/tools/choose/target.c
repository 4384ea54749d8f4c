#include "tools/choose/target.h"

#include "tools/choose/degree_sequence.h"
#include "tools/choose/layouts.h"
#include "tools/choose/rivals.h"
#include "tools/fit/reference_analysis.h"
#include "tools/fit/soundness.h"
#include "tools/fit/zeros.h"
#include "tools/fixed/fixed.h"
#include "tools/reduce/reduction.h"

#include <limits.h>

/* Once the exact error is below the target, more steps than this will not tame the rounding. */
enum {
    MOST_STEPS_AGAINST_ROUNDING = 3,
    MOST_RESCUES = 4,
    HIGHEST_TABLE_DEGREE = 3,
    HIGHEST_LAST_DEGREE = 7
};

typedef struct {
    Contest *contest;
    const FitSettings *settings;
    Error *error;
    int sequences;      /* that have been tried */
    int rescues;        /* tunings of a fit that missed the target */
    double least_level; /* of those that missed the target in exact arithmetic */
} TargetSearch;

static bool is_cheaper(const Attempt *a, const Attempt *b) {
    return a->cost != b->cost   ? a->cost < b->cost
           : a->size != b->size ? a->size < b->size
                                : a->error < b->error;
}

/* Takes over a fit that meets the target. One that fails a requirement is kept only for want of any
 * other. */
static void enter(Contest *contest, Fit *fit) {
    size_t place = contest->attempt_count;
    if (fit->result.passes) {
        /* A written formula loses a tie with a plain one. */
        const size_t size = fit_is_written(fit) ? MAX_FIT_TERMS + fit->table_size
                                                : fit->problem.term_count * fit->count;
        const Attempt attempt = {fit->problem,  fit->flags, fit_operations(fit),
                                 fit_cost(fit), size,       fit_error(fit)};
        for (; place > 0 && is_cheaper(&attempt, &contest->attempts[place - 1]); place--)
            contest->attempts[place] = contest->attempts[place - 1];
        contest->attempts[place] = attempt;
        contest->attempt_count++;
    }
    fit_free(place == 0 ? contest->fit : fit);
    contest->fit = place == 0 ? fit : contest->fit;
}

/* The rival with the lowest level, or NULL. */
static Fit *solve_step(TargetSearch *search, Problem *rivals, size_t count, double target) {
    Fit *best = NULL;
    for (Problem *rival = rivals; rival < rivals + count; rival++) {
        rival->target = target;
        Fit *fit = fit_solve(rival, search->settings->uses_fma, search->error);
        const bool is_better = fit != NULL && (best == NULL || fit_level(fit) < fit_level(best));
        fit_free(is_better ? best : fit);
        best = is_better ? fit : best;
    }
    return best;
}

/* Its measured error, or a lower bound above the target. Tuning is for the winner, and for a few
 * that it may save. But a float32 polynomial is tuned whatever its error, since that can undo much
 * of the cancellation and so keep it a polynomial. */
static double error_of(TargetSearch *search, Fit *fit) {
    const FitSettings *settings = search->settings;
    const SweepOptions *options = &settings->options;
    const bool tunes_at_once = settings->tunes && search->sequences == 1 &&
                               settings->shape <= FIT_USUAL &&
                               type_is_float32(arithmetic_of(&fit->problem));
    const double reach = settings->target *
                         (settings->tunes && search->rescues < MOST_RESCUES ? REACH_OF_TUNING : 1);
    const double least = tunes_at_once ? 0 : fit_preview(fit, options).least_error;
    if (least > reach)
        return least;
    if (!fit_measure(fit, options, tunes_at_once ? settings->thoroughness : TUNE_NOT,
                     search->error))
        return INFINITY;
    const bool needs_tuning = settings->tunes && !fit->is_tuned && fit_error(fit) <= reach &&
                              (fit_error(fit) > settings->target || !fit->result.passes);
    search->rescues += needs_tuning;
    return !needs_tuning || fit_measure(fit, options, settings->thoroughness, search->error)
               ? fit_error(fit)
               : INFINITY;
}

/* Enters the first of the degree sequence that meets the target and the requirements, if there is
 * one. */
static bool climb(TargetSearch *search, DegreeSequence sequence) {
    Contest *contest = search->contest;
    const double target = search->settings->target;
    const size_t attempts = contest->attempt_count;
    Problem rivals[MOST_RIVALS];
    int tries = 0;
    search->sequences++;
    for (size_t step = 1; tries < MOST_STEPS_AGAINST_ROUNDING && contest->attempt_count == attempts;
         step++) {
        const bool is_last = sequence_step(&sequence, step + 1, rivals) == 0;
        const size_t count = sequence_step(&sequence, step, rivals);
        if (count == 0)
            break;
        /* Only where it will be told is the error of a miss worked out. */
        Fit *fit = solve_step(search, rivals, count,
                              is_last && search->settings->shape == FIT_AS_GIVEN ? 0 : target);
        if (fit == NULL)
            continue;
        const bool is_near = fit_level(fit) <= target;
        const double error = is_near ? error_of(search, fit) : INFINITY;
        tries += is_near;
        report_step(&search->settings->options, "trying %zu terms%s", fit->problem.term_count,
                    is_rational(&fit->problem)  ? " in a quotient"
                    : has_pieces(&fit->problem) ? " in a table"
                                                : "");
        contest->shortfall =
            FLINT_MAX(contest->shortfall, is_near ? SHORT_BY_ROUNDING : SHORT_OF_TERMS);
        contest->closest = lesser(contest->closest, error);
        search->least_level = is_last ? fit_level(fit) : search->least_level;
        if (error <= target)
            enter(contest, fit);
        else
            fit_free(fit);
    }
    return contest->attempt_count > attempts;
}

/* Whether rounding the results to their type costs more than the target, unless they are exact. */
static bool is_below_rounding(const Problem *problem, double target) {
    Problem plain = *problem;
    plain.metric = METRIC_ABS;
    plain.term_count = 1;
    ReferenceAnalysis analysis;
    analysis_init(&analysis, &plain, &(Error){0});
    const double least[METRIC_COUNT] = {type_ulp(result_type_of(problem), analysis.largest) / 8,
                                        epsilon_of(problem) / 8, 0.25};
    analysis_clear(&analysis);
    return problem->weight == NULL && target < least[problem->metric];
}

static void try_rationals(TargetSearch *search, const Problem *problem, double centre) {
    const DegreeSequence own = sequence_as_given(problem, false);
    if (own.parities[0] != 0)
        climb(search, rational_sequence(problem, own.parities[0], problem->centre));
    const bool is_at_zero = problem->metric != METRIC_ABS && centre == first_zero(problem);
    if (own.parities[1] == 0 &&
        (is_at_zero || !climb(search, rational_sequence(problem, 0, problem->centre))) &&
        !isnan(centre))
        climb(search, rational_sequence(problem, 0, centre));
}

/* High degrees are only for when nothing else will do. */
static void try_tables(TargetSearch *search, const Problem *problem) {
    for (int degree = 1; degree <= (search->contest->attempt_count > 0 ? HIGHEST_TABLE_DEGREE
                                                                       : HIGHEST_LAST_DEGREE);
         degree++)
        climb(search, table_sequence(problem, degree));
}

static void enter_best_scheme(TargetSearch *search, FormulaSource source) {
    Contest *contest = search->contest;
    const Finding finding = best_of_schemes(
        source, search->settings, contest->attempt_count > 0 ? contest->attempts->cost : INT_MAX);
    contest->shortfall = FLINT_MAX(contest->shortfall, finding.shortfall);
    contest->closest = lesser(contest->closest, finding.closest);
    if (finding.fit != NULL)
        enter(contest, finding.fit);
}

static void try_reductions(TargetSearch *search, const Problem *problem) {
    FormulaSource source;
    Error cause;
    if (search->settings->skips_reductions)
        return;
    if (open_reductions(&source, problem, search->settings->uses_fma, &cause)) {
        enter_best_scheme(search, source);
    } else if (search->settings->shape == FIT_REDUCED) {
        *search->error = cause;
        search->contest->shortfall = SHORT_UNSOUND;
    }
}

/* Only the odd or only the even powers give a parity. */
static FixedRequest fixed_request_as_given(const Problem *problem, const FitSettings *settings) {
    const int degree = highest_power(problem);
    return (FixedRequest){has_pieces(problem) || settings->finds_pieces
                              ? FIXED_PIECES
                              : FIXED_POLYNOMIAL | FIXED_REDUCED,
                          settings->has_own_terms ? degree : -1,
                          has_all_powers(problem) ? 0
                          : degree % 2 == 0       ? 1
                                                  : -1,
                          has_pieces(problem) ? problem->piece_count : 0};
}

static void try_fixed_formulas(TargetSearch *search, const Problem *problem, FixedRequest request) {
    FormulaSource source;
    if (open_fixed_formulas(&source, problem, request, search->error))
        enter_best_scheme(search, source);
    else
        search->contest->shortfall = SHORT_UNSOUND;
}

/* As in floating point, tables come last. */
static void try_integers(TargetSearch *search, const Problem *problem) {
    static const unsigned shapes[] = {[FIT_USUAL] = FIXED_POLYNOMIAL | FIXED_REDUCED,
                                      [FIT_POLYNOMIAL] = FIXED_POLYNOMIAL,
                                      [FIT_PIECES] = FIXED_PIECES,
                                      [FIT_REDUCED] = FIXED_REDUCED,
                                      [FIT_ANY] = FIXED_POLYNOMIAL | FIXED_REDUCED};
    const FitShape shape = search->settings->shape;
    if (search->settings->target > 0 && target_in_lsb(problem) < 0.5) {
        error_set(search->error,
                  "the target is less than half an LSB of %s, which rounding the result costs",
                  result_type_of(problem)->name);
        search->contest->shortfall = SHORT_UNSOUND;
        return;
    }
    try_fixed_formulas(search, problem,
                       shape == FIT_AS_GIVEN ? fixed_request_as_given(problem, search->settings)
                                             : (FixedRequest){shapes[shape], -1, 0, 0});
    if (shape == FIT_ANY || (shape == FIT_USUAL && search->contest->attempt_count == 0))
        try_fixed_formulas(search, problem, (FixedRequest){FIXED_PIECES, -1, 0, 0});
}

static void try_shapes(TargetSearch *search, const Problem *problem) {
    const FitSettings *settings = search->settings;
    const FitShape shape = settings->shape;
    const bool is_any = shape == FIT_USUAL || shape == FIT_ANY;
    const bool is_wide = is_any && is_wide_for_polynomials(problem);
    if (is_wide)
        try_reductions(search, problem);
    if (is_wide && shape == FIT_USUAL && search->contest->attempt_count > 0)
        return;
    const bool has_polynomial =
        (is_any || shape == FIT_POLYNOMIAL) && climb(search, sequence_as_given(problem, false));
    if (is_any &&
        (has_polynomial ? shape == FIT_USUAL : is_below_rounding(problem, settings->target)))
        return;
    const bool is_bound = settings->has_own_centre || has_fixed_term(problem);
    double centres[MOST_CENTRES];
    Problem centred = *problem;
    centred.centre = !is_bound && likely_centres(problem, centres) > 0 ? centres[0] : NAN;
    if ((is_any || shape == FIT_POLYNOMIAL) && !has_polynomial && !isnan(centred.centre))
        climb(search, sequence_as_given(&centred, false));
    if ((is_any || shape == FIT_RATIONAL) && !settings->skips_rationals)
        try_rationals(search, problem, centred.centre);
    if ((is_any || shape == FIT_PIECES) && !is_bound)
        try_tables(search, problem);
    if (is_any && !is_wide)
        try_reductions(search, problem);
}

static bool explain_miss(const TargetSearch *search, const Problem *problem) {
    const Contest *contest = search->contest;
    const char *type = result_type_of(problem)->name;
    if (contest->shortfall == SHORT_UNSOUND)
        return false;
    if (contest->shortfall == SHORT_BY_ROUNDING &&
        contest->closest <= search->settings->target * (1 + 1e-3))
        return FAIL(
            search->error,
            "the target is met in exact arithmetic, but rounding keeps the %s error just over it",
            type);
    if (contest->shortfall == SHORT_BY_ROUNDING && isfinite(contest->closest))
        return FAIL(
            search->error,
            "the target is met in exact arithmetic, but rounding keeps the %s %s%s at %s or %s",
            type, error_word(problem),
            spec_is_searched(problem->spec) ? ", or its proved bound," : "",
            error_numeral(problem, contest->closest, 4).text,
            problem->objective == OBJECTIVE_SFDR ? "less" : "more");
    if (contest->shortfall == SHORT_BY_ROUNDING)
        return FAIL(
            search->error,
            "the target is met in exact arithmetic, but by no fit that can be shown to work in %s",
            type);
    if (contest->shortfall == SHORT_OF_TERMS && search->settings->shape == FIT_AS_GIVEN &&
        isfinite(search->least_level))
        return FAIL(search->error, "these terms do not reach the target: their best %s is %s",
                    error_word(problem), error_numeral(problem, search->least_level, 4).text);
    if (search->settings->target == 0)
        return FAIL(
            search->error,
            "these terms do not suit the reference, or give no formula that stays within %s",
            arithmetic_of(problem)->name);
    return contest->shortfall == SHORT_OF_TERMS &&
           FAIL(search->error, "no fit of the shapes and sizes that are tried reaches the target, "
                               "even in exact arithmetic");
}

static bool reach_target(Contest *contest, const Problem *problem, const FitSettings *settings,
                         Error *error) {
    TargetSearch search = {
        .contest = contest, .settings = settings, .error = error, .least_level = INFINITY};
    error_set(error, "these terms leave nothing to try");
    if (has_integer_arithmetic(&problem->spec->numerics))
        try_integers(&search, problem);
    else if (settings->shape == FIT_REDUCED)
        try_reductions(&search, problem);
    else if (settings->finds_pieces && settings->shape == FIT_AS_GIVEN)
        climb(&search, (DegreeSequence){*problem, {0, 0}, MAX_PIECES});
    else if (settings->shape == FIT_AS_GIVEN)
        climb(&search, sequence_as_given(problem, settings->is_own_list));
    else
        try_shapes(&search, problem);
    Fit *fit = contest->fit;
    if (fit == NULL)
        return explain_miss(&search, problem);
    if (settings->tunes && (!fit->is_tuned || fit_is_written(fit)) &&
        !fit_measure(fit, &settings->options, settings->thoroughness, error))
        return false;
    if (settings->target > 0 && fit_error(fit) > settings->target)
        return FAIL(error, "the target is met, but no longer after tuning; leave out --tune");
    contest->attempts->error = fit_error(fit);
    return true;
}

/* Only a reduction can follow a reference to its pole or its overflow. If there is none, the first
 * cause stands. */
static bool reduce_instead(Contest *contest, const Problem *problem, const FitSettings *settings,
                           Error *error) {
    if ((settings->shape != FIT_USUAL && settings->shape != FIT_ANY) ||
        settings->skips_reductions || !has_known_reduction(problem))
        return false;
    FitSettings reduced = *settings;
    reduced.shape = FIT_REDUCED;
    return find_fit(contest, problem, &reduced, error);
}

bool find_fit(Contest *contest, const Problem *problem, const FitSettings *settings, Error *error) {
    *contest = (Contest){.shortfall = SHORT_UNSOUND, .closest = INFINITY};
    if (settings->shape == FIT_REDUCED || has_integer_arithmetic(&problem->spec->numerics)) {
        contest->shortfall = SHORT_UNSOLVED;
        return reach_target(contest, problem, settings, error);
    }
    if (!check_problem(problem, error))
        return reduce_instead(contest, problem, settings, error);
    contest->shortfall = SHORT_UNSOLVED;
    const Problem chosen = without_idle_terms(problem);
    bool is_found;
    if (settings->target > 0) {
        is_found = reach_target(contest, problem, settings, error);
    } else {
        contest->fit = fit_solve(&chosen, settings->uses_fma, error);
        if (contest->fit != NULL && settings->tunes && is_rational(&chosen))
            contest->fit = best_layout(contest->fit, !settings->is_own_list, &settings->options);
        contest->shortfall = contest->fit != NULL ? SHORT_BY_ROUNDING : SHORT_UNSOLVED;
        is_found = contest->fit != NULL &&
                   fit_measure(contest->fit, &settings->options,
                               settings->tunes ? settings->thoroughness : TUNE_NOT, error);
    }
    if (is_found && chosen.term_count < problem->term_count && contest->fit->count == 1 &&
        contest->fit->problem.centre == 0)
        contest->dropped_parity = usable_parity(problem);
    return is_found;
}
