#include "tools/fit/lattice.h"

#include "tools/fit/reference_analysis.h"
#include "tools/fit/zeros.h"

#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>

enum { SAMPLES = LATTICE_SAMPLES, RESOLUTION_BITS = 40, PRECISION = 512 };

void round_coefficients(double *rounded, arb_srcptr real, const Problem *problem) {
    for (size_t i = 0; i < problem->term_count; i++)
        rounded[i] = to_arithmetic(problem, ball_to_double(real + i));
}

/* Within its form the fit is p/q, whose slope is t^n/q by a term of p, and -(p/q) t^n/q by one of
 * q. */
static void linearise_at(Linearisation *linear, const Problem *problem, arb_srcptr real,
                         const Site *site, int sample) {
    arb_ptr sides = _arb_vec_init(4);
    arb_ptr value = sides + 2;
    arb_ptr power = sides + 3;
    arb_set_si(sides + 1, !is_rational(problem));
    for (size_t i = 0; i < problem->term_count; i++) {
        arb_pow_ui(power, site->variable, (ulong)problem->terms[i].power, PRECISION);
        arb_addmul(sides + problem->terms[i].is_in_denominator, power, real + i, PRECISION);
    }
    arb_div(sides, sides, sides + 1, PRECISION);
    arb_sub(value, site->base, site->reference, PRECISION);
    arb_addmul(value, sides, site->scale, PRECISION);
    arb_mul(value, value, site->weight, PRECISION);
    linear->x[sample] = site->x;
    linear->errors[sample] = ball_to_double(value);
    for (size_t i = 0; i < problem->term_count; i++) {
        arb_pow_ui(value, site->variable, (ulong)problem->terms[i].power, PRECISION);
        arb_mul(value, value, site->weight, PRECISION);
        arb_mul(value, value, site->scale, PRECISION);
        arb_div(value, value, sides + 1, PRECISION);
        const double slope = ball_to_double(value) *
                             (problem->terms[i].is_in_denominator ? -ball_to_double(sides) : 1);
        arb_set_d(value, linear->rounded[i]);
        arb_sub(value, real + i, value, PRECISION);
        linear->slopes[i][sample] = slope;
        linear->errors[sample] -= slope * ball_to_double(value);
    }
    _arb_vec_clear(sides, 4);
}

static void linearise(Linearisation *linear, const Problem *problem, arb_srcptr real) {
    round_coefficients(linear->rounded, real, problem);
    ReferenceAnalysis analysis;
    /* Both have succeeded for the solution. */
    if (analysis_init(&analysis, problem, &(Error){0}))
        find_zeros(&analysis, &(Error){0});
    arb_t x;
    arb_init(x);
    for (int i = 0; i < SAMPLES; i++) {
        Site site;
        analysis_spread(&analysis, x, i, SAMPLES);
        site_init(&site, &analysis, x, false);
        linearise_at(linear, problem, real, &site, i);
        site_clear(&site);
    }
    arb_clear(x);
    analysis_clear(&analysis);
}

double lattice_error(const Lattice *lattice, const double *coefficients, int sample) {
    const Linearisation *linear = &lattice->linear;
    double error = linear->errors[sample];
    for (const size_t *term = lattice->terms; term < lattice->terms + lattice->count; term++)
        error += linear->slopes[*term][sample] * (coefficients[*term] - linear->rounded[*term]);
    return error;
}

static double mean_size(const double *values) {
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++)
        sum += values[i] * values[i];
    return sqrt(sum / (double)SAMPLES);
}

/* Babai's rounding: writes the way to the real solution in moves, and rounds their counts. */
static void find_nearest(Lattice *lattice, const fmpz_mat_t change, arb_srcptr real,
                         const double *spacings) {
    const slong count = (slong)lattice->count;
    arb_mat_t moves;
    arb_mat_t way;
    arb_mat_init(moves, count, count);
    arb_mat_init(way, count, 1);
    arb_mat_set_fmpz_mat(moves, change);
    arb_mat_transpose(moves, moves);
    for (slong j = 0; j < count; j++) {
        arb_ptr entry = arb_mat_entry(way, j, 0);
        arb_set_d(entry, lattice->nearest[lattice->terms[j]]);
        arb_sub(entry, real + lattice->terms[j], entry, PRECISION);
        arb_mul_2exp_si(entry, entry, -double_exponent(spacings[j]));
    }
    const bool is_solved = arb_mat_solve(way, moves, way, PRECISION) != 0;
    for (slong j = 0; j < count && is_solved; j++) {
        double shift = 0;
        for (slong move = 0; move < count; move++)
            shift += rint(ball_to_double(arb_mat_entry(way, move, 0))) * lattice->moves[move][j];
        lattice->nearest[lattice->terms[j]] =
            type_round(lattice->type, lattice->nearest[lattice->terms[j]] + shift, ROUND_NEAREST)
                .value;
    }
    arb_mat_clear(way);
    arb_mat_clear(moves);
}

void lattice_init(Lattice *lattice, const Draft *draft, arb_srcptr real, double error) {
    lattice->type = arithmetic_of(draft->problem);
    linearise(&lattice->linear, draft->problem, real);
    const double *rounded = lattice->linear.rounded;
    lattice->count = 0;
    for (size_t i = 0; i < draft->problem->term_count; i++) {
        lattice->nearest[i] = rounded[i];
        if (draft_term_is_free(draft, i))
            lattice->terms[lattice->count++] = i;
    }
    double spacings[MAX_FIT_TERMS];
    const slong count = (slong)lattice->count;
    const double unit = power_of_two(double_exponent(error) - RESOLUTION_BITS);
    fmpz_mat_t basis;
    fmpz_mat_t change;
    fmpz_mat_init(basis, count, SAMPLES + count);
    fmpz_mat_init(change, count, count);
    fmpz_mat_one(change);
    for (slong j = 0; j < count; j++) {
        spacings[j] = type_ulp(lattice->type, rounded[lattice->terms[j]]);
        for (slong i = 0; i < SAMPLES; i++) {
            const double entry = lattice->linear.slopes[lattice->terms[j]][i] * spacings[j] / unit;
            fmpz_set_d(fmpz_mat_entry(basis, j, i), isfinite(entry) ? entry : 0);
        }
        /* A small price on each float moved keeps the rows independent, and the moves local. */
        fmpz_set_si(fmpz_mat_entry(basis, j, SAMPLES + j), (slong)1 << (RESOLUTION_BITS - 20));
    }
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    if (count > 0)
        fmpz_lll(basis, change, settings);
    for (slong move = 0; move < count; move++) {
        double effect[SAMPLES];
        for (slong i = 0; i < SAMPLES; i++)
            effect[i] = fmpz_get_d(fmpz_mat_entry(basis, move, i)) * unit;
        lattice->effects[move] = greater(mean_size(effect), error * 0x1p-24);
        for (slong j = 0; j < count; j++)
            lattice->moves[move][j] = fmpz_get_d(fmpz_mat_entry(change, move, j)) * spacings[j];
    }
    find_nearest(lattice, change, real, spacings);
    fmpz_mat_clear(change);
    fmpz_mat_clear(basis);
}

void lattice_step(const Lattice *lattice, Random *random, double size, double *coefficients) {
    double sums[MAX_FIT_TERMS] = {0};
    const size_t forced = (size_t)(random_share(random) * (double)(2 * lattice->count));
    for (size_t move = 0; move < lattice->count; move++) {
        const double bell = random_share(random) + random_share(random) - 1;
        double times = rint(2 * bell * size / lattice->effects[move]);
        if (move == forced && times == 0)
            times = bell < 0 ? -1 : 1;
        for (size_t j = 0; j < lattice->count && times != 0; j++)
            sums[j] += times * lattice->moves[move][j];
    }
    for (size_t j = 0; j < lattice->count; j++)
        coefficients[lattice->terms[j]] =
            type_round(lattice->type, coefficients[lattice->terms[j]] + sums[j], ROUND_NEAREST)
                .value;
}
