/* Each round adds the extrema of the error to the samples, and finds the best fit on all samples so
 * far. It ends when the largest error has come down to the level of that. */
#include "fit/remez.h"

#include "base/memory.h"
#include "base/numeral.h"
#include "fit/correction.h"
#include "fit/sampler.h"

enum {
    MOST_ROUNDS = 60,
    MOST_EARLY_ROUNDS = 16,
    CONVERGED_BITS = 50,
    FIRST_SAMPLES_PER_UNKNOWN = 3
};

/* Of the error: a part below this shows in no printed digit. */
#define UNSEEN_SHARE 1e-17

/* Two more terms of a rational function must gain this share of the error. */
#define WORTHWHILE_GAIN 1e-9

typedef struct {
    Solution *solution;
    Terrain terrain;
    Basis basis;
    Exchange exchange;
    Sampler sampler;
    size_t lasting[2]; /* the samples from the first up to the second, which count in each round */
    size_t newest;     /* the first of this round's */
    arb_ptr sound;     /* the last unknowns whose denominator has no zero */
} Search;

static bool is_candidate_peak(const Search *search, size_t index) {
    return !search->exchange.samples[index].is_edge &&
           (index >= search->newest || (index >= search->lasting[0] && index < search->lasting[1]));
}

static int compare_peaks(const void *a, const void *b) {
    return (((const Peak *)a)->x > ((const Peak *)b)->x) -
           (((const Peak *)a)->x < ((const Peak *)b)->x);
}

static void record_peaks(const Search *search) {
    const Exchange *exchange = &search->exchange;
    Solution *solution = search->solution;
    Peak *peaks = solution->peaks = allocate(exchange->sample_count, sizeof(Peak));
    size_t count = 0;
    for (size_t i = 0; i < exchange->sample_count && solution->level > 0; i++) {
        const Peak peak = {exchange->samples[i].x, sample_error(exchange, &exchange->samples[i])};
        if (is_candidate_peak(search, i) &&
            fabs(peak.error) >= solution->level * (1 - 2 * WORTHWHILE_GAIN))
            peaks[count++] = peak;
    }
    qsort(peaks, count, sizeof(Peak), compare_peaks);
    const Grid *grid = &search->terrain.grid;
    const double span =
        ball_to_double(grid->points + grid->count - 1) - ball_to_double(grid->points);
    for (const Peak *peak = peaks; peak < peaks + count; peak++) {
        const Peak *last = solution->peak_count > 0 ? &peaks[solution->peak_count - 1] : NULL;
        if (last == NULL || last->error * peak->error < 0 || peak->x - last->x >= 1e-4 * span)
            peaks[solution->peak_count++] = *peak;
    }
}

/* The most that an unknown adds to the error, and to the denominator as a share of that. */
typedef struct {
    double error;
    double denominator;
} Effect;

static Effect effect_of(const Search *search, slong unknown) {
    const Exchange *exchange = &search->exchange;
    Effect effect = {0, 0};
    arb_ptr share = _arb_vec_init(2);
    for (size_t i = 0; i < exchange->sample_count; i++) {
        const Sample *sample = &exchange->samples[i];
        if (sample->is_edge || (search->solution->level > 0 && !is_candidate_peak(search, i)))
            continue;
        exchange_dot(exchange, share, sample->divisor, exchange->unknowns);
        arb_div(share, exchange->unknowns + unknown, share, DBL_MANT_DIG);
        arb_mul(share + 1, share, sample->dividend + unknown, DBL_MANT_DIG);
        effect.error = greater(effect.error, fabs(ball_to_double(share + 1)));
        arb_mul(share + 1, share, sample->divisor + unknown, DBL_MANT_DIG);
        effect.denominator = greater(effect.denominator, fabs(ball_to_double(share + 1)));
    }
    _arb_vec_clear(share, 2);
    return effect;
}

/* What has no effect is exactly 0, and the largest effect says how many digits the others need. */
static void record_coefficients(Search *search) {
    const Exchange *exchange = &search->exchange;
    Solution *solution = search->solution;
    const double no_effect = greater(solution->level * UNSEEN_SHARE,
                                     exchange->noise / UNSEEN_SHARE * (solution->level == 0));
    double gain = 0;
    for (slong i = 0; i < exchange->count; i++) {
        const Effect effect = effect_of(search, i);
        const bool is_anchor = i == basis_anchor(&search->basis);
        gain = greater(gain, is_anchor ? 0 : lesser(effect.error, 1e60));
        if (effect.error <= no_effect && effect.denominator <= UNSEEN_SHARE &&
            !(is_anchor && has_fixed_term(search->terrain.problem)))
            arb_zero(exchange->unknowns + i);
    }
    solution->digits = solution->level > 0 && gain > 0
                           ? (int)greater(17, ceil(log10(gain) - log10(solution->level)) + 14)
                           : 40;
    basis_coefficients(&search->basis, solution->coefficients, exchange->unknowns);
}

/* Adds a round's samples, and tells whether the fit is the best on those too. */
static bool survey(Search *search) {
    Exchange *exchange = &search->exchange;
    Solution *solution = search->solution;
    search->newest = exchange->sample_count;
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

static void add_lasting(Search *search) {
    search->lasting[0] = search->exchange.sample_count;
    add_lasting_samples(&search->sampler);
    search->lasting[1] = search->exchange.sample_count;
}

static bool solve_polynomial(Search *search, Error *error) {
    Exchange *exchange = &search->exchange;
    add_first_samples(&search->sampler, exchange->count - exchange->pin_count);
    if (!exchange_start(exchange))
        return FAIL(error, "the pins contradict each other, or leave these terms undetermined");
    add_lasting(search);
    while (!misses_target(search->terrain.problem, exchange->level) && !survey(search)) {
        if (search->solution->rounds == MOST_ROUNDS)
            return fail_to_converge(search->solution, error);
        if (!exchange_settle(exchange))
            return FAIL(error,
                        "no coefficients keep the range together with the pins and fixed terms");
    }
    if (misses_target(search->terrain.problem, exchange->level))
        search->solution->level = exchange->level;
    return true;
}

/* With the highest free terms of both sides held at 0. */
static Correction solve_type(Search *search, slong held, Corrector corrector) {
    Exchange *exchange = &search->exchange;
    const Basis *basis = &search->basis;
    bool is_held[MAX_FIT_TERMS + 1] = {false};
    for (slong i = 0; i < basis_anchor(basis); i++)
        is_held[i] =
            i >= (i < basis->numerator_count ? basis->numerator_count : basis_anchor(basis)) - held;
    corrector.is_held = is_held;
    exchange->level = 0;
    for (int round = 0; round < (held > 0 ? MOST_EARLY_ROUNDS : MOST_ROUNDS); round++) {
        corrector.least_gain = round == 0 ? WORTHWHILE_GAIN : 0;
        const Correction correction = correct(exchange, corrector);
        if (correction == CORRECTION_NONE || correction == CORRECTION_IMPOSSIBLE)
            return correction;
        const bool is_hopeless = misses_target(search->terrain.problem, exchange->level);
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
    const Terrain *terrain = &search->terrain;
    add_first_samples(&search->sampler, FIRST_SAMPLES_PER_UNKNOWN * exchange->count);
    const Corrector corrector = {
        .spread_count = exchange->sample_count,
        .vast_error = 0x1p20 * greater(terrain->largest * terrain->edge_weight, DBL_MIN)};
    add_lasting(search);
    search->sound = _arb_vec_init(exchange->count);
    Correction outcome = CORRECTION_IMPOSSIBLE;
    for (slong held = basis_anchor(&search->basis) - search->basis.numerator_count; held >= 0;
         held--)
        outcome = solve_type(search, held, corrector);
    const bool has_fit = misses_target(terrain->problem, exchange->level) ||
                         !_arb_vec_is_zero(search->sound, exchange->count);
    _arb_vec_clear(search->sound, exchange->count);
    if (outcome == CORRECTION_IMPOSSIBLE || !has_fit)
        return FAIL(
            error,
            "with these terms, and any pins and range, the denominator has a zero in the interval");
    solution->largest = exchange_largest_error(exchange);
    solution->level = solution->largest > exchange->noise ? exchange->level : 0;
    return outcome == CORRECTION_NONE ||
           (solution->largest <= solution->level * (1 + WORTHWHILE_GAIN) &&
            exchange_keeps_edges(exchange)) ||
           FAIL(error,
                "this type is degenerate: the error falls towards %s only as a pole nears the "
                "interval, and the best fit that was found has %s",
                rounded(solution->level, 7).text, rounded(solution->largest, 7).text);
}

static bool solve(Search *search, Error *error) {
    const Terrain *terrain = &search->terrain;
    const double size = terrain->largest * terrain->edge_weight;
    exchange_init(&search->exchange, search->basis.count, terrain->precision,
                  greater(ldexp(size, -(int)terrain->precision * 5 / 8), DBL_MIN));
    search->exchange.edge_slack = 0x1p-40 * terrain->largest * terrain->edge_weight;
    search->sampler = (Sampler){
        .terrain = &search->terrain, .basis = &search->basis, .exchange = &search->exchange};
    const bool is_solved =
        add_pins(&search->sampler, error) &&
        (is_rational(terrain->problem) ? solve_rational : solve_polynomial)(search, error);
    if (is_solved && !misses_target(terrain->problem, search->solution->level)) {

        for (int side = LOW; side <= HIGH; side++)
            if (search->sampler.joint_pins[side] > 0)
                search->solution->slopes[side] =
                    simplex_slope(&search->exchange.simplex, search->sampler.joint_pins[side]);
        record_peaks(search);
        record_coefficients(search);
    }
    sampler_clear(&search->sampler);
    exchange_clear(&search->exchange);
    return is_solved;
}

bool remez(Solution *solution, const Problem *problem, Error *error) {
    *solution = (Solution){.coefficients = _arb_vec_init((slong)problem->term_count),
                           .term_count = problem->term_count};
    Search search = {.solution = solution};
    const bool is_solved = terrain_init(&search.terrain, problem, error) &&
                           basis_init(&search.basis, &search.terrain, error) &&
                           solve(&search, error);
    solution->is_folded = search.terrain.is_folded;
    solution->zeros = search.terrain.zeros;
    search.terrain.zeros = (Points){0};
    basis_clear(&search.basis);
    terrain_clear(&search.terrain);
    return is_solved;
}

void solution_clear(Solution *solution) {
    if (solution->coefficients != NULL)
        _arb_vec_clear(solution->coefficients, (slong)solution->term_count);
    free(solution->peaks);
    points_clear(&solution->zeros);
    *solution = (Solution){0};
}
