/* Each round adds the extrema of the error to the samples, and finds the best fit on all samples so
 * far. It ends when the largest error has come down to the level of that. */
#include "fit/remez.h"

#include "base/memory.h"
#include "base/numeral.h"
#include "fit/sampler.h"

enum { MOST_ROUNDS = 60, CONVERGED_BITS = 50 };

typedef struct {
    Solution *solution;
    Terrain terrain;
    Basis basis;
    Exchange exchange;
    Sampler sampler;
    size_t lasting[2]; /* the samples from the first up to the second, which count in each round */
    size_t newest;     /* the first of this round's */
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
        if (is_candidate_peak(search, i) && fabs(peak.error) >= solution->level * (1 - 1e-10))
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

/* How much a relative change of the coefficients can change the error. */
static void record_digits(const Search *search) {
    const Exchange *exchange = &search->exchange;
    Solution *solution = search->solution;
    double gain = 0;
    for (size_t i = 0; i < exchange->sample_count; i++)
        for (slong j = 0; j < basis_anchor(&search->basis) && is_candidate_peak(search, i); j++)
            gain = greater(gain, fabs(ball_to_double(exchange->samples[i].dividend + j) *
                                      ball_to_double(exchange->unknowns + j)));
    gain = lesser(gain, 1e60);
    solution->digits = solution->level > 0 && gain > 0
                           ? (int)greater(17, ceil(log10(gain) - log10(solution->level)) + 14)
                           : 40;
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
    while (!survey(search)) {
        if (search->solution->rounds == MOST_ROUNDS)
            return fail_to_converge(search->solution, error);
        if (!exchange_settle(exchange))
            return FAIL(error,
                        "no coefficients keep the range together with the pins and fixed terms");
    }
    return true;
}

static bool solve(Search *search, Error *error) {
    const Terrain *terrain = &search->terrain;
    const double size = terrain->problem->metric == METRIC_ABS ? terrain->largest : 1;
    exchange_init(&search->exchange, search->basis.count, terrain->precision,
                  greater(ldexp(size, -(int)terrain->precision * 5 / 8), DBL_MIN));
    search->exchange.edge_slack = 0x1p-40 * terrain->largest * terrain->edge_weight;
    search->sampler = (Sampler){
        .terrain = &search->terrain, .basis = &search->basis, .exchange = &search->exchange};
    const bool is_solved = add_pins(&search->sampler, error) && solve_polynomial(search, error);
    if (is_solved) {
        basis_coefficients(&search->basis, search->solution->coefficients,
                           search->exchange.unknowns);
        record_peaks(search);
        record_digits(search);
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
