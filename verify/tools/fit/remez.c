/* Each round adds the extrema of the error to the samples, and finds the best fit on all samples so
 * far. It ends when the largest error has come down to the level of that. */
#include "tools/fit/remez.h"

#include "base/util/numeral.h"
#include "tools/fit/correction.h"
#include "tools/fit/least_squares.h"
#include "tools/fit/spurs.h"
#include "tools/fit/zeros.h"

enum {
    MOST_ROUNDS = 60,
    MOST_EARLY_ROUNDS = 16,
    CONVERGED_BITS = 50,
    FIRST_SAMPLES_PER_UNKNOWN = 3
};

/* Two more terms of a rational function must gain this share of the error. */
#define LEAST_GAIN_OF_TERMS 1e-9

typedef struct {
    Solution *solution;
    ReferenceAnalysis analysis;
    Basis basis;
    Exchange exchange;
    Sampler sampler;
    arb_ptr sound; /* the last unknowns whose denominator has no zero */
} Search;

/* Adds a round's samples, and tells whether the fit is the best on those too. */
static bool survey(Search *search) {
    Exchange *exchange = &search->exchange;
    Solution *solution = search->solution;
    add_extrema(&search->sampler);
    solution->rounds++;
    solution->largest = exchange_largest_error(exchange);
    solution->level = solution->largest <= exchange->noise ? 0 : exchange->level;
    solution->largest = solution->largest <= exchange->noise ? 0 : solution->largest;
    return solution->largest <= solution->level * (1 + power_of_two(-CONVERGED_BITS)) &&
           exchange_keeps_edges(exchange);
}

static bool fail_to_converge(const Solution *solution, Error *error) {
    return FAIL(
        error, "the exchange did not converge in %d rounds: the best error is from %s to %s",
        solution->rounds, rounded(solution->level, 7).text, rounded(solution->largest, 7).text);
}

static bool solve_polynomial(Search *search, Error *error) {
    Exchange *exchange = &search->exchange;
    add_first_samples(&search->sampler, exchange->count - exchange->pin_count);
    if (!exchange_start(exchange, 0))
        return FAIL(error, CONTRADICTING_PINS);
    add_lasting_samples(&search->sampler);
    while (!misses_target(search->analysis.problem, exchange->level) && !survey(search)) {
        if (search->solution->rounds == MOST_ROUNDS)
            return fail_to_converge(search->solution, error);
        if (!exchange_settle(exchange))
            return FAIL(error, RANGE_OUT_OF_REACH);
    }
    if (misses_target(search->analysis.problem, exchange->level))
        search->solution->level = exchange->level;
    return true;
}

/* With the highest free terms of both sides held at 0. */
static Correction solve_type(Search *search, slong held, Corrector corrector) {
    Exchange *exchange = &search->exchange;
    const Basis *basis = &search->basis;
    bool is_held[MAX_FIT_TERMS + 1] = {false};
    for (slong i = 0; i < basis_unit(basis); i++)
        is_held[i] =
            i >= (i < basis->numerator_count ? basis->numerator_count : basis_unit(basis)) - held;
    corrector.is_held = is_held;
    exchange->level = 0;
    for (int round = 0; round < (held > 0 ? MOST_EARLY_ROUNDS : MOST_ROUNDS); round++) {
        corrector.least_gain = round == 0 ? LEAST_GAIN_OF_TERMS : 0;
        const Correction correction = correct(exchange, corrector);
        if (correction == CORRECTION_NONE || correction == CORRECTION_IMPOSSIBLE)
            return correction;
        const bool is_hopeless = misses_target(search->analysis.problem, exchange->level);
        if (is_hopeless && held == 0)
            return CORRECTION_NONE;
        if (!add_dips(&search->sampler)) {
            _arb_vec_set(exchange->unknowns, search->sound, exchange->count);
            continue;
        }
        _arb_vec_set(search->sound, exchange->unknowns, exchange->count);
        survey(search);
        if (is_hopeless) /* and so only a start for the next type */
            break;
    }
    return CORRECTION_UNFINISHED;
}

/* It climbs through the lower types. Each is a good start for the next; and where the best fit is
 * of a lower type, the higher would only add a pole that a zero cancels. */
static bool solve_rational(Search *search, Error *error) {
    Exchange *exchange = &search->exchange;
    Solution *solution = search->solution;
    const ReferenceAnalysis *analysis = &search->analysis;
    add_first_samples(&search->sampler, FIRST_SAMPLES_PER_UNKNOWN * exchange->count);
    const Corrector corrector = {
        .spread_count = exchange->sample_count,
        .vast_error = 0x1p20 * greater(analysis->largest * analysis->edge_weight, DBL_MIN)};
    add_lasting_samples(&search->sampler);
    search->sound = _arb_vec_init(exchange->count);
    Correction outcome = CORRECTION_IMPOSSIBLE;
    for (slong held = basis_unit(&search->basis) - search->basis.numerator_count; held >= 0; held--)
        outcome = solve_type(search, held, corrector);
    const bool has_fit = misses_target(analysis->problem, exchange->level) ||
                         !_arb_vec_is_zero(search->sound, exchange->count);
    _arb_vec_clear(search->sound, exchange->count);
    if (outcome == CORRECTION_IMPOSSIBLE || !has_fit)
        return FAIL(
            error,
            "with these terms, and any pins and range, the denominator has a zero in the interval");
    solution->largest = exchange_largest_error(exchange);
    solution->level = solution->largest > exchange->noise ? exchange->level : 0;
    return outcome == CORRECTION_NONE ||
           (solution->largest <= solution->level * (1 + LEAST_GAIN_OF_TERMS) &&
            exchange_keeps_edges(exchange)) ||
           FAIL(error,
                "these degrees are degenerate, and have no best fit: the error falls towards %s "
                "only as a pole nears the "
                "interval, and the best fit that was found has %s",
                rounded(solution->level, 7).text, rounded(solution->largest, 7).text);
}

/* The least squares of a rational function start from its minimax fit. */
static bool solve_objective(Search *search, Error *error) {
    const Problem *problem = search->analysis.problem;
    const Exchange *exchange = &search->exchange;
    if (is_rational(problem) && !solve_rational(search, error))
        return false;
    if (problem->objective == OBJECTIVE_MAXIMUM)
        return is_rational(problem) || solve_polynomial(search, error);
    const bool is_solved =
        (problem->objective == OBJECTIVE_RMS ? solve_least_squares
                                             : solve_least_spur)(&search->sampler, error);
    search->solution->largest = search->solution->level =
        exchange->level > exchange->noise ? exchange->level : 0;
    return is_solved;
}

static bool solve(Search *search, Error *error) {
    const ReferenceAnalysis *analysis = &search->analysis;
    const double size = analysis->largest * analysis->edge_weight;
    exchange_init(&search->exchange, search->basis.count, analysis->precision,
                  greater(ldexp(size, -(int)analysis->precision * 5 / 8), DBL_MIN));
    search->exchange.edge_slack = 0x1p-40 * analysis->largest * analysis->edge_weight;
    search->sampler = (Sampler){
        .analysis = &search->analysis, .basis = &search->basis, .exchange = &search->exchange};
    const bool is_solved = add_pins(&search->sampler, error) && solve_objective(search, error);
    if (is_solved && !misses_target(analysis->problem, search->solution->level))
        record_solution(search->solution, &search->sampler);
    sampler_clear(&search->sampler);
    exchange_clear(&search->exchange);
    return is_solved;
}

bool remez(Solution *solution, const Problem *problem, Error *error) {
    *solution = (Solution){.coefficients = _arb_vec_init((slong)problem->term_count),
                           .term_count = problem->term_count};
    Search search = {.solution = solution};
    const bool is_solved =
        analysis_init(&search.analysis, problem, error) && find_zeros(&search.analysis, error) &&
        basis_init(&search.basis, &search.analysis, error) && solve(&search, error);
    solution->is_folded = search.analysis.is_folded;
    solution->zeros = search.analysis.zeros;
    search.analysis.zeros = (Points){0};
    basis_clear(&search.basis);
    analysis_clear(&search.analysis);
    return is_solved;
}
