#include "tools/fit/reference_analysis.h"

#include "calculus/enclose/constant.h"
#include "proof/real/arcs.h"

#include <math.h>

enum { GRID_POINTS_PER_TERM = 16, MOST_ARCS = 256 };

void analysis_nudge(const ReferenceAnalysis *analysis, arb_t moved, const arb_t x, int direction) {
    arb_srcptr low = analysis->grid.points;
    arb_srcptr high = low + analysis->grid.count - 1;
    arb_t step;
    arb_init(step);
    arb_add(step, low, high, analysis->precision);
    arb_mul_2exp_si(step, step, -1);
    direction = direction != 0 ? direction : arb_lt(x, step) ? 1 : -1;
    arb_sub(step, high, low, 32);
    arb_mul_2exp_si(step, step, -analysis->precision / 4);
    (direction > 0 ? arb_add : arb_sub)(moved, x, step, analysis->precision);
    arb_get_mid_arb(moved, moved);
    arb_clear(step);
}

static const Expr *expr_of(const Problem *problem, Given given) {
    const Form *form = problem->form;
    const Expr *const exprs[GIVEN_COUNT] = {
        &problem->spec->real_reference, form != NULL ? &form->base : NULL,
        form != NULL ? &form->scale : NULL,
        problem->weight != NULL ? &problem->weight->expr : NULL};
    return exprs[given];
}

void analysis_value(ReferenceAnalysis *analysis, arb_t value, Given given, const arb_t x) {
    Series *series = &analysis->series[given];
    if (expr_of(analysis->problem, given) == NULL) {
        arb_set_si(value, given != OF_BASE);
        return;
    }
    arb_set(value, series_expand(series, x, NULL, 1, analysis->precision));
    if (!arb_is_finite(value)) {
        analysis_nudge(analysis, value, x, 0);
        arb_set(value, series_expand(series, value, NULL, 1, 2 * analysis->precision));
    }
}

/* What turns an error into the problem's metric, for this value of the reference. At a step, the
 * smaller ULP counts. */
static void analysis_weight(const ReferenceAnalysis *analysis, arb_t weight, const arb_t value,
                            bool is_step) {
    if (analysis->problem->metric == METRIC_ABS) {
        arb_one(weight);
    } else if (analysis->problem->metric == METRIC_REL) {
        arb_get_mid_arb(weight, value);
        arb_abs(weight, weight);
        arb_inv(weight, weight, analysis->precision);
    } else {
        const int exponent =
            double_exponent(fabs(ball_to_double(value)) * (is_step ? 0.75 : 1 + 0x1p-50));
        arb_one(weight);
        arb_mul_2exp_si(weight, weight,
                        -type_ulp_exponent(result_type_of(analysis->problem), exponent));
    }
}

void site_init(Site *site, ReferenceAnalysis *analysis, const arb_t x, bool is_step) {
    site->x = ball_to_double(x);
    arb_init(site->variable);
    arb_init(site->reference);
    arb_init(site->base);
    arb_init(site->scale);
    arb_init(site->weight);
    arb_set_d(site->variable, analysis->problem->centre);
    arb_sub(site->variable, x, site->variable, analysis->precision);
    arb_mul_2exp_si(site->variable, site->variable, analysis->problem->zoom_bits);
    analysis_value(analysis, site->reference, OF_REFERENCE, x);
    analysis_weight(analysis, site->weight, site->reference, is_step);
    analysis_value(analysis, site->scale, OF_WEIGHT, x);
    arb_mul(site->weight, site->weight, site->scale, analysis->precision);
    analysis_value(analysis, site->base, OF_BASE, x);
    analysis_value(analysis, site->scale, OF_SCALE, x);
}

void site_init_slopes(Site *site, ReferenceAnalysis *analysis, const arb_t x) {
    site_init(site, analysis, x, false);
    arb_set_d(site->variable, power_of_two(analysis->problem->zoom_bits));
    const arb_ptr slopes[] = {
        [OF_REFERENCE] = site->reference, [OF_BASE] = site->base, [OF_SCALE] = site->scale};
    for (Given given = 0; given < OF_WEIGHT; given++) {
        if (expr_of(analysis->problem, given) == NULL)
            arb_zero(slopes[given]);
        else
            arb_set(slopes[given],
                    series_expand(&analysis->series[given], x, NULL, 2, analysis->precision) + 1);
    }
}

void site_clear(Site *site) {
    arb_clear(site->variable);
    arb_clear(site->reference);
    arb_clear(site->base);
    arb_clear(site->scale);
    arb_clear(site->weight);
}

void analysis_spread(const ReferenceAnalysis *analysis, arb_t x, slong index, slong count) {
    const Grid *grid = &analysis->grid;
    const double share = ((double)index + 0.4142) / (double)count;
    arb_sub(x, grid->points + grid->count - 1, grid->points, analysis->precision);
    arb_mul_ui(x, x, (ulong)(share * share * (3 - 2 * share) * 0x1p31), analysis->precision);
    arb_mul_2exp_si(x, x, -31);
    arb_add(x, x, grid->points, analysis->precision);
}

/* If the reference and every term have one parity, the longer side of 0 says it all. */
static bool can_fold(const Problem *problem) {
    const Span *interval = &problem->spec->interval;
    const bool has_lopsided_range =
        spec_requirement(problem->spec, REQUIRE_RANGE) != NULL &&
        spec_requirement(problem->spec, REQUIRE_RANGE)->range.values[LOW] !=
            -spec_requirement(problem->spec, REQUIRE_RANGE)->range.values[HIGH];
    /* A mean counts what both sides have twice. */
    if (problem->objective == OBJECTIVE_RMS && interval->values[LOW] != -interval->values[HIGH])
        return false;
    const int parity =
        interval->values[LOW] < 0 && interval->values[HIGH] > 0 ? polynomial_parity(problem) : 0;
    for (size_t i = 0; i < problem->term_count; i++)
        if (!suits_parity(&problem->terms[i], parity))
            return false;
    return parity != 0 && (!has_lopsided_range || reference_parity(problem) > 0);
}

/* Powers of x are nearly dependent on a narrow interval far from the centre. */
static slong choose_precision(const Problem *problem) {
    const double *ends = problem->spec->interval.values;
    const double reach =
        greater(fabs(ends[LOW] - problem->centre), fabs(ends[HIGH] - problem->centre));
    const int bits_per_power =
        8 + (int)greater(0, double_exponent(reach / (ends[HIGH] - ends[LOW])));
    const int smallness = (int)greater(0, -double_exponent(ends[HIGH] - ends[LOW]));
    const int degree = problem->terms[numerator_count(problem) - 1].power +
                       (is_rational(problem) ? problem->terms[problem->term_count - 1].power : 0);
    return 320 + (slong)(3 * bits_per_power + smallness) * degree;
}

static void lay_grid(ReferenceAnalysis *analysis) {
    arf_t ends[2];
    for (int side = LOW; side <= HIGH; side++) {
        arf_init(ends[side]);
        piece_start(ends[side], analysis->problem, analysis->problem->piece + (size_t)side,
                    analysis->precision);
    }
    if (analysis->is_folded) {
        arf_neg(ends[LOW], ends[LOW]);
        arf_max(ends[HIGH], ends[HIGH], ends[LOW]);
        arf_zero(ends[LOW]);
    }
    grid_init(&analysis->grid, ends[LOW], ends[HIGH],
              GRID_POINTS_PER_TERM *
                  ((slong)analysis->problem->term_count + (has_pieces(analysis->problem) ? 1 : 8)));
    arf_clear(ends[LOW]);
    arf_clear(ends[HIGH]);
}

void analysis_add_beside(const ReferenceAnalysis *analysis, Points *points, const arb_t x) {
    arb_t beside;
    arb_init(beside);
    for (int direction = -1; direction <= 1; direction += 2) {
        analysis_nudge(analysis, beside, x, direction);
        if (arb_gt(beside, analysis->grid.points) &&
            arb_lt(beside, analysis->grid.points + analysis->grid.count - 1))
            points_add(points, beside);
    }
    arb_clear(beside);
}

/* The error can peak at a jump without any change in the sign of its slope. */
static void find_jumps(ReferenceAnalysis *analysis, const Expr *expr) {
    if (expr == NULL || !expr->nodes[expr_root(expr)].has_jump)
        return;
    Domain domain;
    Arcs arcs;
    domain_init(&domain, analysis->problem->spec);
    arcs_init(&arcs, expr, &domain);
    for (size_t i = 1; i < arcs.count && arcs.count <= MOST_ARCS; i++)
        analysis_add_beside(analysis, &analysis->beside_jumps, arcs.arcs[i].domain.ends[LOW]);
    arcs_clear(&arcs);
    domain_clear(&domain);
}

static bool survey(ReferenceAnalysis *analysis, Error *error) {
    analysis->least = INFINITY;
    double heaviest = 0;
    arb_t value;
    arb_init(value);
    for (slong i = 0; i < analysis->grid.count; i++) {
        analysis_value(analysis, value, OF_WEIGHT, analysis->grid.points + i);
        heaviest = greater(heaviest, ball_to_double(value));
        analysis_value(analysis, value, OF_REFERENCE, analysis->grid.points + i);
        analysis->largest = greater(analysis->largest, fabs(ball_to_double(value)));
        analysis->least = lesser(analysis->least, fabs(ball_to_double(value)));
    }
    arb_set_d(value, analysis->largest);
    analysis_weight(analysis, value, value, false);
    analysis->edge_weight = ball_to_double(value) * heaviest;
    arb_clear(value);
    return isfinite(analysis->largest) ||
           FAIL(error, "the reference cannot be evaluated on all of this interval");
}

bool analysis_init(ReferenceAnalysis *analysis, const Problem *problem, Error *error) {
    *analysis = (ReferenceAnalysis){
        .problem = problem, .precision = choose_precision(problem), .is_folded = can_fold(problem)};
    for (Given given = 0; given < GIVEN_COUNT; given++)
        if (expr_of(problem, given) != NULL)
            series_init(&analysis->series[given], expr_of(problem, given), 2);
    lay_grid(analysis);
    for (Given given = 0; given < GIVEN_COUNT; given++)
        find_jumps(analysis, expr_of(problem, given));
    return survey(analysis, error);
}

void analysis_clear(ReferenceAnalysis *analysis) {
    points_clear(&analysis->beside_jumps);
    points_clear(&analysis->all_zeros);
    points_clear(&analysis->zeros);
    points_clear(&analysis->near_zeros);
    points_clear(&analysis->steps);
    grid_clear(&analysis->grid);
    for (Given given = 0; given < GIVEN_COUNT; given++)
        if (expr_of(analysis->problem, given) != NULL)
            series_clear(&analysis->series[given]);
}
