#include "tools/fit/sampler.h"

#include "base/util/floats.h"
#include "base/util/numeral.h"
#include "calculus/enclose/constant.h"
#include "tools/fit/zeros.h"

enum { EXTREMUM_ACCURACY = 50 };

#define NEGLIGIBLE power_of_two(-NEGLIGIBLE_BITS)

void sampler_clear(Sampler *sampler) {
    points_clear(&sampler->pins);
    points_clear(&sampler->slope_pins);
}

static arb_srcptr end_of(const Grid *grid, int side) {
    return grid->points + side * (grid->count - 1);
}

/* A pin where every free term vanishes holds by itself, or cannot be met. `joint` may be NULL. */
static bool add_pin(Sampler *sampler, const arb_t x, const Joint *joint, Error *error) {
    ReferenceAnalysis *analysis = sampler->analysis;
    const slong count = sampler->basis->count;
    const slong unit = basis_unit(sampler->basis);
    arb_ptr rows = _arb_vec_init(2 * count + 1);
    arb_ptr place = rows + 2 * count;
    (analysis->is_folded ? arb_abs : arb_set)(place, x);
    Site site;
    site_init(&site, analysis, place, false);
    basis_rows(sampler->basis, rows, rows + count, &site, site.reference);
    bool can_move = false;
    for (slong i = 0; i < unit; i++)
        can_move |= !arb_contains_zero(rows + i);
    const double miss = ball_to_double(rows + unit);
    const bool is_met = isfinite(miss) &&
                        (can_move || joint != NULL || fabs(miss) <= analysis->largest * NEGLIGIBLE);
    if (can_move && !points_have(&sampler->pins, site.x)) {
        points_add(&sampler->pins, place);
        if (joint != NULL) {
            _arb_vec_scalar_mul(rows, rows, count, site.weight, analysis->precision);
            sampler->joint_pins[joint - analysis->problem->joints] = (slong)sampler->pins.count;
        }
        if (sampler->exchange->pin_count < unit)
            exchange_add_pin(sampler->exchange, rows, joint != NULL ? joint->error : 0);
    }
    site_clear(&site);
    _arb_vec_clear(rows, 2 * count + 1);
    return is_met || FAIL(error, "these terms cannot equal the reference at x = %s",
                          rounded(ball_to_double(x), 7).text);
}

/* Where no free term can change the slope, it must be right already. */
static bool add_slope_pin(Sampler *sampler, const arb_t x, Error *error) {
    ReferenceAnalysis *analysis = sampler->analysis;
    const slong count = sampler->basis->count;
    const slong unit = basis_unit(sampler->basis);
    arb_ptr row = _arb_vec_init(count + 1);
    arb_ptr place = row + count;
    (analysis->is_folded ? arb_abs : arb_set)(place, x);
    Site site;
    Site slopes;
    site_init(&site, analysis, place, false);
    site_init_slopes(&slopes, analysis, place);
    basis_slope_row(sampler->basis, row, &site, &slopes);
    bool can_move = false;
    for (slong i = 0; i < unit; i++)
        can_move |= !arb_contains_zero(row + i);
    const bool is_smooth = series_is_finite(row, count);
    const bool is_met = is_smooth && (can_move || arb_contains_zero(row + unit));
    if (is_met && can_move && !points_have(&sampler->slope_pins, site.x)) {
        points_add(&sampler->slope_pins, place);
        if (sampler->exchange->pin_count < unit)
            exchange_add_pin(sampler->exchange, row, 0);
    }
    site_clear(&slopes);
    site_clear(&site);
    _arb_vec_clear(row, count + 1);
    return is_met || FAIL(error, "%s at x = %s",
                          is_smooth ? "these terms cannot have the slope of the reference"
                                    : "the reference or the form has no finite slope",
                          rounded(ball_to_double(x), 7).text);
}

/* A piece has only the pins that lie in it. */
static bool add_given_pins(Sampler *sampler, bool of_slopes, Error *error) {
    const ReferenceAnalysis *analysis = sampler->analysis;
    const Problem *problem = analysis->problem;
    bool is_good = true;
    arb_t x;
    arb_init(x);
    for (size_t i = 0; i < (of_slopes ? problem->slope_pin_count : problem->pin_count) && is_good;
         i++) {
        constant_to_ball(x, &problem->spec->expr,
                         (of_slopes ? problem->slope_pins : problem->pins)[i], analysis->precision);
        const double place = ball_to_double(x);
        if (!has_pieces(problem) || (place >= ball_to_double(end_of(&analysis->grid, LOW)) &&
                                     place <= ball_to_double(end_of(&analysis->grid, HIGH))))
            is_good =
                of_slopes ? add_slope_pin(sampler, x, error) : add_pin(sampler, x, NULL, error);
    }
    arb_clear(x);
    return is_good;
}

/* Those of slopes come last. */
bool add_pins(Sampler *sampler, Error *error) {
    const ReferenceAnalysis *analysis = sampler->analysis;
    const Problem *problem = analysis->problem;
    bool is_good = true;
    for (size_t i = 0; i < analysis->zeros.count && is_good; i++)
        is_good = add_pin(sampler, analysis->zeros.points + i, NULL, error);
    is_good = is_good && add_given_pins(sampler, false, error);
    for (int side = LOW; side <= HIGH && is_good; side++)
        if (problem->joints[side].is_set && !is_at_zero(analysis, end_of(&analysis->grid, side)))
            is_good =
                add_pin(sampler, end_of(&analysis->grid, side), &problem->joints[side], error);
    is_good = is_good && add_given_pins(sampler, true, error);
    const size_t count = sampler->pins.count + sampler->slope_pins.count;
    const slong free_count = sampler->basis->count - 1;
    return is_good && ((slong)count <= free_count ||
                       FAIL(error, "%zu pins%s are more than %ld free coefficients can meet", count,
                            problem->is_continuous ? ", counting a piece's joints and any zeros,"
                            : analysis->zeros.count > 0 ? ", counting the zeros of the reference,"
                                                        : "",
                            (long)free_count));
}

static Sample *add_weighted(Sampler *sampler, const Site *site, const arb_t target,
                            const arb_t weight) {
    Sample *sample = exchange_add_sample(sampler->exchange);
    sample->x = site->x;
    basis_rows(sampler->basis, sample->dividend, sample->divisor, site, target);
    _arb_vec_scalar_mul(sample->dividend, sample->dividend, sampler->basis->count, weight,
                        sampler->analysis->precision);
    return sample;
}

void add_sample(Sampler *sampler, const arb_t x, bool is_step) {
    Site site;
    site_init(&site, sampler->analysis, x, is_step);
    add_weighted(sampler, &site, site.reference, site.weight);
    site_clear(&site);
}

static void add_samples(Sampler *sampler, const Points *points, bool are_steps) {
    for (size_t i = 0; i < points->count; i++)
        add_sample(sampler, points->points + i, are_steps);
}

void add_first_samples(Sampler *sampler, slong count) {
    const double *start = sampler->analysis->problem->start;
    arb_t x;
    arb_init(x);
    for (slong i = 0; i < count; i++) {
        analysis_spread(sampler->analysis, x, i, count);
        if (start != NULL)
            arb_set_d(x, start[i]);
        add_sample(sampler, x, false);
    }
    arb_clear(x);
}

void add_lasting_samples(Sampler *sampler) {
    const ReferenceAnalysis *analysis = sampler->analysis;
    sampler->lasting[0] = sampler->exchange->sample_count;
    for (int side = LOW; side <= HIGH; side++)
        if (!is_at_zero(analysis, end_of(&analysis->grid, side)))
            add_sample(sampler, end_of(&analysis->grid, side), false);
    if (analysis->problem->metric == METRIC_REL)
        add_samples(sampler, &analysis->near_zeros, false);
    add_samples(sampler, &analysis->beside_jumps, false);
    add_samples(sampler, &analysis->steps, true);
    sampler->lasting[1] = sampler->exchange->sample_count;
}

static Points find_extrema(const Sampler *sampler, const Grid *grid, const Expr *whole,
                           NodeId root) {
    Expr expr = expr_extract(whole, root);
    Finder finder;
    finder_init(&finder, &expr, FIND_EXTREMA, sampler->analysis->precision, EXTREMUM_ACCURACY);
    Points extrema = {0};
    find_crossings(&finder, grid, (size_t)grid->count, &extrema);
    finder_clear(&finder);
    expr_clear(&expr);
    return extrema;
}

/* Keeps the fit two floats inside the range, to leave room for rounding; a pin may be on it. An
 * edge is in the units of the error, so that the exchange gives both the same care. */
static void add_edge(Sampler *sampler, const Site *site, double value, int side) {
    const ReferenceAnalysis *analysis = sampler->analysis;
    const double room = sampler->pins.count > 0 ? 0 : fabs(value) * epsilon_of(analysis->problem);
    arb_t edge;
    arb_t weight;
    arb_init(edge);
    arb_init(weight);
    arb_set_d(edge, side == LOW ? value + room : value - room);
    arb_set_d(weight, side == LOW ? -analysis->edge_weight : analysis->edge_weight);
    Sample *sample = add_weighted(sampler, site, edge, weight);
    sample->is_edge = true;
    bool can_move = false;
    for (slong i = 0; i < basis_unit(sampler->basis); i++)
        can_move |= fabs(ball_to_double(sample->dividend + i)) > NEGLIGIBLE * analysis->edge_weight;
    if (!can_move)
        _arb_vec_zero(sample->dividend, sampler->basis->count);
    arb_clear(weight);
    arb_clear(edge);
}

static void add_edges(Sampler *sampler, const Grid *grid, const Expr *expr, NodeId fit) {
    const Requirement *range = spec_requirement(sampler->analysis->problem->spec, REQUIRE_RANGE);
    if (range == NULL)
        return;
    Points places = find_extrema(sampler, grid, expr, fit);
    points_add(&places, end_of(grid, LOW));
    points_add(&places, end_of(grid, HIGH));
    for (size_t i = 0; i < places.count; i++) {
        Site site;
        site_init(&site, sampler->analysis, places.points + i, false);
        for (int side = LOW; side <= HIGH; side++)
            if (isfinite(range->range.values[side]))
                add_edge(sampler, &site, range->range.values[side], side);
        site_clear(&site);
    }
    points_clear(&places);
}

/* The size of an ULP is left out: it moves no extremum. */
static NodeId add_error(const Problem *problem, Expr *expr, NodeId fit) {
    const Expr *reference = &problem->spec->real_reference;
    const NodeId exact = expr_import(expr, reference, expr_root(reference));
    NodeId error = expr_binary(expr, OP_SUBTRACT, fit, exact);
    if (problem->weight != NULL)
        error = expr_binary(
            expr, OP_MULTIPLY, error,
            expr_import(expr, &problem->weight->expr, expr_root(&problem->weight->expr)));
    return problem->metric == METRIC_REL ? expr_binary(expr, OP_DIVIDE, error, exact) : error;
}

/* The extrema of a rational function's error crowd towards a singularity, far closer than any fixed
 * grid. They lie near the samples that decide the fit. */
static void lay_fine_grid(const Sampler *sampler, Grid *fine) {
    const Exchange *exchange = sampler->exchange;
    const Grid *grid = &sampler->analysis->grid;
    double marks[MAX_FIT_TERMS + 4] = {ball_to_double(end_of(grid, LOW)),
                                       ball_to_double(end_of(grid, HIGH))};
    size_t count = 2;
    for (slong i = exchange->simplex.equalities; i < exchange->simplex.size; i++)
        marks[count++] = exchange->samples[exchange->active[i].sample].x;
    qsort(marks, count, sizeof *marks, compare_doubles);
    grid_refine(fine, grid, marks, is_rational(sampler->analysis->problem) ? count : 0);
}

static void add_extrema_of(Sampler *sampler, const Grid *grid, const Expr *expr, NodeId root) {
    Points extrema = find_extrema(sampler, grid, expr, root);
    for (size_t i = 0; i < extrema.count; i++)
        if (!is_at_zero(sampler->analysis, extrema.points + i))
            add_sample(sampler, extrema.points + i, false);
    points_clear(&extrema);
}

bool add_dips(Sampler *sampler) {
    Expr expr = {0};
    Grid grid;
    lay_fine_grid(sampler, &grid);
    const NodeId denominator =
        basis_add_denominator(sampler->basis, &expr, sampler->exchange->unknowns);
    add_extrema_of(sampler, &grid, &expr, denominator);
    grid_clear(&grid);
    expr_clear(&expr);
    return isfinite(exchange_largest_error(sampler->exchange));
}

void add_extrema(Sampler *sampler) {
    sampler->newest = sampler->exchange->sample_count;
    Expr expr = {0};
    Grid grid;
    lay_fine_grid(sampler, &grid);
    const NodeId fit = basis_add_fit(sampler->basis, &expr, sampler->exchange->unknowns);
    const NodeId error = add_error(sampler->analysis->problem, &expr, fit);
    add_extrema_of(sampler, &grid, &expr, error);
    add_edges(sampler, &grid, &expr, fit);
    grid_clear(&grid);
    expr_clear(&expr);
}

void add_range_edges(Sampler *sampler) {
    Expr expr = {0};
    const NodeId fit = basis_add_fit(sampler->basis, &expr, sampler->exchange->unknowns);
    add_edges(sampler, &sampler->analysis->grid, &expr, fit);
    expr_clear(&expr);
}
