#include "tools/fit/solution.h"

#include "base/util/memory.h"
#include "tools/fit/sampler.h"

/* A part of the error below this share shows in no printed digit. */
#define UNSEEN_SHARE 1e-17

/* An error this near the level reaches it: twice what the exchange leaves open. */
#define PEAK_SLACK 2e-9

static bool is_candidate_peak(const Sampler *sampler, size_t index) {
    return !sampler->exchange->samples[index].is_edge &&
           (index >= sampler->newest ||
            (index >= sampler->lasting[0] && index < sampler->lasting[1]));
}

static int compare_peaks(const void *a, const void *b) {
    return (((const Peak *)a)->x > ((const Peak *)b)->x) -
           (((const Peak *)a)->x < ((const Peak *)b)->x);
}

static void record_peaks(Solution *solution, const Sampler *sampler) {
    const Exchange *exchange = sampler->exchange;
    Peak *peaks = solution->peaks = allocate(exchange->sample_count, sizeof(Peak));
    size_t count = 0;
    for (size_t i = 0; i < exchange->sample_count && solution->level > 0; i++) {
        const Peak peak = {exchange->samples[i].x, sample_error(exchange, &exchange->samples[i])};
        if (is_candidate_peak(sampler, i) && fabs(peak.error) >= solution->level * (1 - PEAK_SLACK))
            peaks[count++] = peak;
    }
    qsort(peaks, count, sizeof(Peak), compare_peaks);
    const Grid *grid = &sampler->analysis->grid;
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

static Effect effect_of(const Solution *solution, const Sampler *sampler, slong unknown) {
    const Exchange *exchange = sampler->exchange;
    Effect effect = {0, 0};
    arb_ptr share = _arb_vec_init(2);
    for (size_t i = 0; i < exchange->sample_count; i++) {
        const Sample *sample = &exchange->samples[i];
        if (sample->is_edge || (solution->level > 0 && !is_candidate_peak(sampler, i)))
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
static void record_coefficients(Solution *solution, const Sampler *sampler) {
    const Exchange *exchange = sampler->exchange;
    const double no_effect = greater(solution->level * UNSEEN_SHARE,
                                     exchange->noise / UNSEEN_SHARE * (solution->level == 0));
    double gain = 0;
    for (slong i = 0; i < exchange->count; i++) {
        const Effect effect = effect_of(solution, sampler, i);
        const bool is_unit = i == basis_unit(sampler->basis);
        gain = greater(gain, is_unit ? 0 : lesser(effect.error, 1e60));
        if (effect.error <= no_effect && effect.denominator <= UNSEEN_SHARE &&
            !(is_unit && has_fixed_term(sampler->analysis->problem)))
            arb_zero(exchange->unknowns + i);
    }
    solution->digits = solution->level > 0 && gain > 0
                           ? (int)greater(17, ceil(log10(gain) - log10(solution->level)) + 14)
                           : 40;
    basis_coefficients(sampler->basis, solution->coefficients, exchange->unknowns);
}

static void record_slope_rows(Solution *solution, const Sampler *sampler) {
    const Basis *basis = sampler->basis;
    solution->slope_row_count = sampler->slope_pins.count;
    solution->slope_rows = allocate(solution->slope_row_count, sizeof *solution->slope_rows);
    for (size_t pin = 0; pin < solution->slope_row_count; pin++) {
        arb_srcptr row = exchange_pin(sampler->exchange, (slong)(sampler->pins.count + pin));
        for (size_t term = 0; term < solution->term_count; term++)
            if (basis->unknown_of[term] != NO_UNKNOWN &&
                basis->unknown_of[term] != basis_unit(basis))
                solution->slope_rows[pin][term] = ball_to_double(row + basis->unknown_of[term]);
    }
}

void record_solution(Solution *solution, const Sampler *sampler) {
    for (int side = LOW; side <= HIGH; side++)
        if (sampler->joint_pins[side] > 0)
            solution->slopes[side] =
                simplex_slope(&sampler->exchange->simplex, sampler->joint_pins[side]);
    if (sampler->analysis->problem->objective == OBJECTIVE_MAXIMUM)
        record_peaks(solution, sampler);
    record_slope_rows(solution, sampler);
    record_coefficients(solution, sampler);
}

void solution_clear(Solution *solution) {
    if (solution->coefficients != NULL)
        _arb_vec_clear(solution->coefficients, (slong)solution->term_count);
    free(solution->peaks);
    free(solution->slope_rows);
    points_clear(&solution->zeros);
    *solution = (Solution){0};
}
