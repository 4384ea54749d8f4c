#include "tools/fit/least_squares.h"

#include "tools/fit/quadrature.h"

enum { MOST_STEPS = 60, MOST_HALVINGS = 30 };

/* A step that gains less than this share is the last. */
#define LEAST_GAIN 1e-14

/* It is infinite if a denominator is not positive. */
static double rms_of(const Exchange *exchange, const Quadrature *quadrature) {
    double rms = 0;
    for (size_t i = 0; i < quadrature->count; i++)
        rms = hypot(rms, sqrt(quadrature->weights[i]) *
                             sample_error(exchange, &exchange->samples[quadrature->first + i]));
    return rms;
}

/* Each row has the slopes of one error by the free unknowns, and then that error. It is scaled by
 * the root of its weight. */
static void linearise(arb_mat_t rows, const Exchange *exchange, const Quadrature *quadrature) {
    const slong free_count = exchange->count - 1;
    const slong precision = exchange->precision;
    arb_t divisor;
    arb_t factor;
    arb_init(divisor);
    arb_init(factor);
    for (size_t i = 0; i < quadrature->count; i++) {
        const Sample *sample = &exchange->samples[quadrature->first + i];
        arb_ptr row = arb_mat_entry(rows, (slong)i, 0);
        exchange_dot(exchange, row + free_count, sample->dividend, exchange->unknowns);
        exchange_dot(exchange, divisor, sample->divisor, exchange->unknowns);
        arb_div(factor, row + free_count, divisor, precision);
        arb_neg(factor, factor);
        _arb_vec_set(row, sample->dividend, free_count);
        _arb_vec_scalar_addmul(row, sample->divisor, free_count, factor, precision);
        arb_set_d(factor, sqrt(quadrature->weights[i]));
        arb_div(factor, factor, divisor, precision);
        _arb_vec_scalar_mul(row, row, exchange->count, factor, precision);
    }
    arb_clear(factor);
    arb_clear(divisor);
}

/* Solves the normal equations, with a Lagrange multiplier for each pin. The step is to be taken
 * from the free unknowns. */
static bool find_step(arb_ptr step, const Exchange *exchange, const Quadrature *quadrature) {
    const slong free_count = exchange->count - 1;
    const slong size = free_count + exchange->pin_count;
    arb_mat_t rows, columns, products, system, right;
    arb_mat_init(rows, (slong)quadrature->count, exchange->count);
    arb_mat_init(columns, exchange->count, (slong)quadrature->count);
    arb_mat_init(products, exchange->count, exchange->count);
    arb_mat_init(system, size, size);
    arb_mat_init(right, size, 1);
    linearise(rows, exchange, quadrature);
    arb_mat_transpose(columns, rows);
    arb_mat_approx_mul(products, columns, rows, exchange->precision);
    for (slong i = 0; i < free_count; i++) {
        _arb_vec_set(arb_mat_entry(system, i, 0), arb_mat_entry(products, i, 0), free_count);
        arb_set(arb_mat_entry(right, i, 0), arb_mat_entry(products, i, free_count));
    }
    for (slong pin = 0; pin < exchange->pin_count; pin++) {
        arb_srcptr row = exchange_pin(exchange, pin);
        for (slong i = 0; i < free_count; i++) {
            arb_set(arb_mat_entry(system, free_count + pin, i), row + i);
            arb_set(arb_mat_entry(system, i, free_count + pin), row + i);
        }
        exchange_dot(exchange, arb_mat_entry(right, free_count + pin, 0), row, exchange->unknowns);
    }
    const bool is_solved = arb_mat_solve(right, system, right, exchange->precision) != 0;
    for (slong i = 0; i < free_count; i++)
        arb_get_mid_arb(step + i, arb_mat_entry(right, i, 0));
    arb_mat_clear(right);
    arb_mat_clear(system);
    arb_mat_clear(products);
    arb_mat_clear(columns);
    arb_mat_clear(rows);
    return is_solved;
}

/* Takes as much of the step as lowers the level, and returns whether that gained anything. */
static bool go_downhill(Exchange *exchange, const Quadrature *quadrature, arb_ptr step) {
    const double before = exchange->level;
    arb_ptr start = _arb_vec_init(exchange->count);
    _arb_vec_set(start, exchange->unknowns, exchange->count);
    for (int halving = 0; halving <= MOST_HALVINGS; halving++) {
        if (halving == MOST_HALVINGS)
            _arb_vec_zero(step, exchange->count);
        _arb_vec_sub(exchange->unknowns, start, step, exchange->count, exchange->precision);
        exchange->level = rms_of(exchange, quadrature);
        if (exchange->level <= before)
            break;
        _arb_vec_scalar_mul_2exp_si(step, step, exchange->count, -1);
    }
    _arb_vec_clear(start, exchange->count);
    return exchange->level < before * (1 - LEAST_GAIN);
}

static int compare_points(const void *a, const void *b) {
    return arf_cmp(arb_midref((arb_srcptr)a), arb_midref((arb_srcptr)b));
}

/* The grid is dense towards the ends, where a reference may be singular. No panel has a jump. */
static Quadrature add_panels(Sampler *sampler) {
    const ReferenceAnalysis *analysis = sampler->analysis;
    const slong jumps = (slong)analysis->beside_jumps.count;
    const slong count = analysis->grid.count + jumps;
    arb_ptr edges = _arb_vec_init(count);
    _arb_vec_set(edges, analysis->beside_jumps.points, jumps);
    _arb_vec_set(edges + jumps, analysis->grid.points, analysis->grid.count);
    qsort(edges, (size_t)count, sizeof *edges, compare_points);
    const Quadrature quadrature = add_quadrature(sampler, edges, count);
    _arb_vec_clear(edges, count);
    return quadrature;
}

bool solve_least_squares(Sampler *sampler, Error *error) {
    Exchange *exchange = sampler->exchange;
    const bool is_linear = !is_rational(sampler->analysis->problem);
    const Quadrature quadrature = add_panels(sampler);
    sampler->newest = quadrature.first;
    if (is_linear)
        arb_one(exchange->unknowns + basis_unit(sampler->basis));
    exchange->level = is_linear ? INFINITY : rms_of(exchange, &quadrature);
    arb_ptr step = _arb_vec_init(exchange->count);
    bool is_solved = true;
    for (int round = 0; round < (is_linear ? 1 : MOST_STEPS) && exchange->level > exchange->noise;
         round++) {
        is_solved = find_step(step, exchange, &quadrature);
        if (!is_solved || !go_downhill(exchange, &quadrature, step))
            break;
    }
    _arb_vec_clear(step, exchange->count);
    free(quadrature.weights);
    return is_solved || FAIL(error, CONTRADICTING_PINS);
}
