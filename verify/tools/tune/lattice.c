#include "tools/tune/lattice.h"

#include "calculus/functions/arb.h"
#include "calculus/functions/arb_mat.h"

#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>

enum { RESOLUTION_BITS = 40, PRECISION = 512 };

double lattice_error(const Lattice *lattice, const double *values, size_t sample) {
    const Linearisation *linear = &lattice->linear;
    double error = linear->errors[sample];
    for (size_t j = 0; j < linear->count; j++)
        error += linear->slopes[j][sample] * (values[j] - linear->start[j]);
    return error;
}

/* Babai's rounding: writes the way to the real solution in moves, and rounds their counts. */
static void find_nearest(Lattice *lattice, const fmpz_mat_t change, const double *spacings) {
    const Linearisation *linear = &lattice->linear;
    const slong count = (slong)linear->count;
    arb_mat_t moves;
    arb_mat_t way;
    arb_mat_init(moves, count, count);
    arb_mat_init(way, count, 1);
    arb_mat_set_fmpz_mat(moves, change);
    arb_mat_transpose(moves, moves);
    for (slong j = 0; j < count; j++)
        arb_set_d(arb_mat_entry(way, j, 0), linear->to_best[j] / spacings[j]);
    const bool is_solved = arb_mat_solve(way, moves, way, PRECISION) != 0;
    for (slong j = 0; j < count; j++) {
        double shift = 0;
        for (slong move = 0; move < count && is_solved; move++)
            shift += rint(ball_to_double(arb_mat_entry(way, move, 0))) * lattice->moves[move][j];
        const Rounded nearest = type_round(lattice->type, linear->start[j] + shift, ROUND_NEAREST);
        lattice->nearest[j] = isfinite(nearest.value) ? nearest.value : linear->start[j];
    }
    arb_mat_clear(way);
    arb_mat_clear(moves);
}

void lattice_init(Lattice *lattice, const NumberType *type, double error) {
    const Linearisation *linear = &lattice->linear;
    const slong count = (slong)linear->count;
    const slong samples = (slong)linear->sample_count;
    const double unit = power_of_two(double_exponent(error) - RESOLUTION_BITS);
    double spacings[MAX_UNKNOWNS];
    fmpz_mat_t basis;
    fmpz_mat_t change;
    lattice->type = type;
    fmpz_mat_init(basis, count, samples + count);
    fmpz_mat_init(change, count, count);
    fmpz_mat_one(change);
    for (slong j = 0; j < count; j++) {
        spacings[j] = spacing_at(type, greater(fabs(linear->start[j]), fabs(linear->to_best[j])));
        for (slong i = 0; i < samples; i++) {
            const double entry = linear->slopes[j][i] * spacings[j] / unit;
            fmpz_set_d(fmpz_mat_entry(basis, j, i), isfinite(entry) ? entry : 0);
        }
        /* A small price on each float moved keeps the rows independent, and the moves local. */
        fmpz_set_si(fmpz_mat_entry(basis, j, samples + j), (slong)1 << (RESOLUTION_BITS - 20));
    }
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    if (count > 0)
        fmpz_lll(basis, change, settings);
    for (slong move = 0; move < count; move++) {
        double squares = 0;
        for (slong i = 0; i < samples; i++)
            squares += pow(fmpz_get_d(fmpz_mat_entry(basis, move, i)) * unit, 2);
        lattice->effects[move] = greater(sqrt(squares / (double)samples), error * 0x1p-24);
        for (slong j = 0; j < count; j++)
            lattice->moves[move][j] = fmpz_get_d(fmpz_mat_entry(change, move, j)) * spacings[j];
    }
    find_nearest(lattice, change, spacings);
    fmpz_mat_clear(change);
    fmpz_mat_clear(basis);
}

void lattice_step(const Lattice *lattice, Random *random, double size, double *values) {
    const size_t count = lattice->linear.count;
    double sums[MAX_UNKNOWNS] = {0};
    const size_t forced = (size_t)(random_share(random) * (double)(2 * count));
    for (size_t move = 0; move < count; move++) {
        const double bell = random_share(random) + random_share(random) - 1;
        double times = rint(2 * bell * size / lattice->effects[move]);
        if (move == forced && times == 0)
            times = bell < 0 ? -1 : 1;
        for (size_t j = 0; j < count && times != 0; j++)
            sums[j] += times * lattice->moves[move][j];
    }
    for (size_t j = 0; j < count; j++)
        values[j] = type_round(lattice->type, values[j] + sums[j], ROUND_NEAREST).value;
}
