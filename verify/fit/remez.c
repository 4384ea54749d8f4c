/* Each round finds the extrema of the error, adds them to the constraints, and exchanges until all
 * constraints so far hold. It ends when the largest error has come down to the level. */
#include "fit/remez.h"

#include "base/memory.h"
#include "base/numeral.h"
#include "fit/simplex.h"
#include "fit/terrain.h"
#include "fit/zeros.h"

#include <math.h>

enum { MOST_ROUNDS = 60, EXTREMUM_ACCURACY = 50, CONVERGED_BITS = 52 };

typedef struct {
    const Problem *problem;
    Solution *solution;
    Terrain terrain;
    Simplex simplex;
    size_t free_terms[MAX_FIT_TERMS];
    slong free_count;
    Points pins;
    arb_ptr *constraints;
    size_t constraint_count;
    Peak *errors; /* of this round */
    size_t error_count;
} Search;

static slong width(const Search *search) {
    return search->free_count + 2;
}

/* Sets the free terms at x, and as the bound `target` less the fixed terms. */
static void fill_row(const Search *search, arb_ptr row, const arb_t x, const arb_t target) {
    const Problem *problem = search->problem;
    const slong precision = search->terrain.precision;
    arb_ptr bound = row + search->free_count + 1;
    arb_t t;
    arb_t power;
    arb_init(t);
    arb_init(power);
    arb_set_d(t, problem->centre);
    arb_sub(t, x, t, precision);
    arb_set(bound, target);
    slong next = 0;
    for (size_t i = 0; i < problem->term_count; i++) {
        arb_pow_ui(power, t, (ulong)problem->terms[i].power, precision);
        if (next < search->free_count && search->free_terms[next] == i)
            arb_set(row + next++, power);
        else
            arb_submul(bound, power, search->solution->coefficients + i, precision);
    }
    arb_zero(row + search->free_count);
    arb_clear(power);
    arb_clear(t);
}

/* The signed error at x is row . coefficients - bound. */
static void fill_error_row(Search *search, arb_ptr row, const arb_t x, bool is_step) {
    arb_t value;
    arb_t weight;
    arb_init(value);
    arb_init(weight);
    terrain_value(&search->terrain, value, x);
    terrain_weight(&search->terrain, weight, value, is_step);
    fill_row(search, row, x, value);
    _arb_vec_scalar_mul(row, row, width(search), weight, search->terrain.precision);
    arb_clear(weight);
    arb_clear(value);
}

static arb_ptr new_constraint(Search *search) {
    search->constraints = grow(search->constraints, search->constraint_count, sizeof(arb_ptr));
    return search->constraints[search->constraint_count++] = _arb_vec_init(width(search));
}

static double excess_of(const Search *search, arb_srcptr constraint) {
    arb_t excess;
    arb_init(excess);
    simplex_excess(excess, &search->simplex, constraint);
    const double value = ball_to_double(excess);
    arb_clear(excess);
    return value;
}

static void add_error_point(Search *search, const arb_t x, bool is_step) {
    arb_ptr row = new_constraint(search);
    fill_error_row(search, row, x, is_step);
    const double error = excess_of(search, row);
    if (error < 0)
        _arb_vec_neg(row, row, width(search));
    arb_set_si(row + search->free_count, -1);
    search->errors = grow(search->errors, search->error_count, sizeof(Peak));
    search->errors[search->error_count++] = (Peak){ball_to_double(x), error};
}

static NodeId add_number(Expr *expr, const arf_t number) {
    fmpq_t fraction;
    mpq_t rational;
    fmpq_init(fraction);
    mpq_init(rational);
    arf_get_fmpq(fraction, number);
    fmpq_get_mpq(rational, fraction);
    const NodeId id = expr_rational(expr, rational);
    mpq_clear(rational);
    fmpq_clear(fraction);
    return id;
}

static NodeId add_polynomial(const Search *search, Expr *expr) {
    const Problem *problem = search->problem;
    arf_t centre;
    arf_init(centre);
    arf_set_d(centre, problem->centre);
    const NodeId x = expr_leaf(expr, OP_X);
    const NodeId t = expr_binary(expr, OP_SUBTRACT, x, add_number(expr, centre));
    arf_clear(centre);
    NodeId sum = expr_integer(expr, 0);
    for (size_t i = problem->term_count; i-- > 0;) {
        sum = expr_binary(expr, OP_ADD, sum,
                          add_number(expr, arb_midref(search->solution->coefficients + i)));
        sum = expr_binary(
            expr, OP_MULTIPLY, sum,
            expr_whole_power(expr, t,
                             problem->terms[i].power - (i > 0 ? problem->terms[i - 1].power : 0)));
    }
    return sum;
}

/* The ends of the interval, and the extrema between them. */
static Points find_turns(const Search *search, const Expr *whole, NodeId root) {
    const Grid *grid = &search->terrain.grid;
    Expr expr = expr_extract(whole, root);
    Finder finder;
    finder_init(&finder, &expr, FIND_EXTREMA, search->terrain.precision, EXTREMUM_ACCURACY);
    Points turns = {0};
    points_add(&turns, grid->points);
    find_crossings(&finder, grid, (size_t)grid->count, &turns);
    points_add(&turns, grid->points + grid->count - 1);
    finder_clear(&finder);
    expr_clear(&expr);
    return turns;
}

/* Keeps the polynomial two floats inside the range, to leave room for rounding; a pin may be on it.
 * Returns the largest breach, relative to the reference. */
static double add_range_points(Search *search, const Expr *expr, NodeId polynomial) {
    const Requirement *range = spec_requirement(search->problem->spec, REQUIRE_RANGE);
    if (range == NULL)
        return 0;
    Points turns = find_turns(search, expr, polynomial);
    double breach = 0;
    arb_t edge;
    arb_init(edge);
    for (size_t i = 0; i < 2 * turns.count; i++) {
        const int side = (int)(i % 2);
        const double value = range->range.values[side];
        if (!isfinite(value))
            continue;
        arb_set_d(edge, value + (side == LOW ? 1 : -1) * fabs(value) *
                                    (search->pins.count > 0 ? 0 : FLT_EPSILON));
        arb_ptr row = new_constraint(search);
        fill_row(search, row, turns.points + i / 2, edge);
        bool can_move = false;
        for (slong j = 0; j < search->free_count; j++)
            can_move |= fabs(ball_to_double(row + j)) > 0x1p-100;
        if (side == LOW)
            _arb_vec_neg(row, row, width(search));
        if (!can_move)
            _arb_vec_zero(row, width(search));
        breach = greater(breach, excess_of(search, row) / search->terrain.largest);
        /* In the units of the error, so that the exchange gives both the same care. */
        arb_set_d(edge, search->terrain.largest);
        terrain_weight(&search->terrain, edge, edge, false);
        _arb_vec_scalar_mul(row, row, width(search), edge, search->terrain.precision);
    }
    arb_clear(edge);
    points_clear(&turns);
    return breach;
}

static double survey_error(Search *search) {
    const Terrain *terrain = &search->terrain;
    const Expr *reference = &search->problem->spec->real_reference;
    Expr expr = {0};
    const NodeId polynomial = add_polynomial(search, &expr);
    const NodeId exact = expr_import(&expr, reference, expr_root(reference));
    NodeId error = expr_binary(&expr, OP_SUBTRACT, polynomial, exact);
    if (search->problem->metric == METRIC_REL)
        error = expr_binary(&expr, OP_DIVIDE, error, exact);
    Points turns = find_turns(search, &expr, error);
    search->error_count = 0;
    for (size_t i = 0; i < turns.count; i++)
        if (!is_at_zero(terrain, turns.points + i))
            add_error_point(search, turns.points + i, false);
    for (size_t i = 0; i < terrain->near_zeros.count && search->problem->metric == METRIC_REL; i++)
        add_error_point(search, terrain->near_zeros.points + i, false);
    for (size_t i = 0; i < terrain->steps.count; i++)
        add_error_point(search, terrain->steps.points + i, true);
    points_clear(&turns);
    const double breach = add_range_points(search, &expr, polynomial);
    expr_clear(&expr);
    return breach;
}

static double level_of(const Search *search) {
    return ball_to_double(search->simplex.solution + search->free_count);
}

/* An error this small is the working precision's. */
static double noise_of(const Search *search) {
    const double scale = search->problem->metric == METRIC_ABS ? search->terrain.largest : 1;
    return greater(ldexp(scale, -(int)search->terrain.precision * 5 / 8), DBL_MIN);
}

static void take_coefficients(const Search *search) {
    for (slong i = 0; i < search->free_count; i++)
        arb_get_mid_arb(search->solution->coefficients + search->free_terms[i],
                        search->simplex.solution + i);
}

static bool exchange_all(Search *search, Error *error) {
    for (slong step = 0; step < 40 * width(search); step++) {
        arb_srcptr worst = NULL;
        double most = greater(ldexp(level_of(search), -CONVERGED_BITS - 8), noise_of(search) / 4);
        for (size_t i = 0; i < search->constraint_count; i++) {
            const double excess = excess_of(search, search->constraints[i]);
            worst = excess > most ? search->constraints[i] : worst;
            most = greater(most, excess);
        }
        if (worst == NULL)
            break;
        if (!simplex_enter(&search->simplex, worst))
            return FAIL(error,
                        "no coefficients keep the range together with the pins and fixed terms");
    }
    take_coefficients(search);
    return true;
}

/* A pin where every free term vanishes holds by itself, or cannot be met. */
static bool add_pin(Search *search, const arb_t x, Error *error) {
    arb_ptr row = _arb_vec_init(width(search) + 2);
    arb_ptr place = row + width(search);
    (search->terrain.is_folded ? arb_abs : arb_set)(place, x);
    terrain_value(&search->terrain, place + 1, place);
    fill_row(search, row, place, place + 1);
    bool is_new = false;
    for (slong i = 0; i < search->free_count; i++)
        is_new |= !arb_contains_zero(row + i);
    const double miss = ball_to_double(row + search->free_count + 1);
    const bool is_met =
        isfinite(miss) && (is_new || fabs(miss) <= ldexp(search->terrain.largest, -100));
    for (size_t i = 0; i < search->pins.count; i++)
        is_new &= ball_to_double(search->pins.points + i) != ball_to_double(place);
    if (is_new)
        points_add(&search->pins, place);
    _arb_vec_clear(row, width(search) + 2);
    return is_met || FAIL(error, "these terms cannot equal the reference at x = %s",
                          rounded(ball_to_double(x), 7).text);
}

static bool choose_free_terms(Search *search, Error *error) {
    const Problem *problem = search->problem;
    for (size_t i = 0; i < problem->term_count; i++) {
        const Term *term = &problem->terms[i];
        arb_ptr coefficient = search->solution->coefficients + i;
        if (term->fixed != NO_NODE)
            constant_to_ball(coefficient, &problem->spec->expr, term->fixed,
                             search->terrain.precision);
        else if (term->power >= search->terrain.order_at_centre)
            search->free_terms[search->free_count++] = i;
        if (term->power < search->terrain.order_at_centre && !arb_is_zero(coefficient))
            return FAIL(error,
                        "the fixed term of power %d does not vanish where the reference does, so "
                        "the relative error is unbounded",
                        term->power);
    }
    return true;
}

static bool gather_pins(Search *search, Error *error) {
    const Problem *problem = search->problem;
    bool is_good = true;
    for (size_t i = 0; i < search->terrain.zeros.count && is_good; i++)
        is_good = add_pin(search, search->terrain.zeros.points + i, error);
    arb_t x;
    arb_init(x);
    for (size_t i = 0; i < problem->pin_count && is_good; i++) {
        constant_to_ball(x, &problem->spec->expr, problem->pins[i], search->terrain.precision);
        is_good = add_pin(search, x, error);
    }
    arb_clear(x);
    return is_good &&
           ((slong)search->pins.count <= search->free_count ||
            FAIL(error, "%zu pins%s are more than %ld free coefficients can meet",
                 search->pins.count,
                 search->terrain.zeros.count > 0 ? ", counting the zeros of the reference," : "",
                 (long)search->free_count));
}

static bool start(Search *search, Error *error) {
    Simplex *simplex = &search->simplex;
    const Grid *grid = &search->terrain.grid;
    simplex->equalities = (slong)search->pins.count;
    const slong points = simplex->size - simplex->equalities;
    arb_t x;
    arb_init(x);
    for (slong i = 0; i < simplex->equalities; i++) {
        terrain_value(&search->terrain, x, search->pins.points + i);
        fill_row(search, active_constraint(simplex, i), search->pins.points + i, x);
    }
    for (slong i = 0; i < points; i++) {
        /* Lopsided, so that no symmetry makes two rows alike or puts one on a zero. */
        const double share = ((double)i + 0.4142) / (double)points;
        const double spread = share * share * (3 - 2 * share);
        arb_sub(x, grid->points + grid->count - 1, grid->points, search->terrain.precision);
        arb_mul_ui(x, x, (ulong)(spread * 0x1p31), search->terrain.precision);
        arb_mul_2exp_si(x, x, -31);
        arb_add(x, x, grid->points, search->terrain.precision);
        if (search->problem->start != NULL)
            arb_set_d(x, search->problem->start[i]);
        arb_ptr row = active_constraint(simplex, simplex->equalities + i);
        fill_error_row(search, row, x, false);
        if (i % 2 == 1)
            _arb_vec_neg(row, row, width(search));
        arb_set_si(row + search->free_count, -1);
    }
    arb_clear(x);
    if (!simplex_start(simplex))
        return FAIL(error, "the pins contradict each other, or leave these terms undetermined");
    take_coefficients(search);
    return true;
}

static int compare_peaks(const void *a, const void *b) {
    return (((const Peak *)a)->x > ((const Peak *)b)->x) -
           (((const Peak *)a)->x < ((const Peak *)b)->x);
}

static void record_peaks(Search *search) {
    Solution *solution = search->solution;
    solution->peaks = allocate(search->error_count, sizeof(Peak));
    qsort(search->errors, search->error_count, sizeof(Peak), compare_peaks);
    const double span = search->errors[search->error_count - 1].x - search->errors[0].x;
    for (const Peak *peak = search->errors;
         peak < search->errors + search->error_count && solution->level > 0; peak++) {
        const Peak *last =
            solution->peak_count > 0 ? &solution->peaks[solution->peak_count - 1] : NULL;
        const bool is_repeat =
            last != NULL && last->error * peak->error > 0 && peak->x - last->x < 1e-4 * span;
        if (fabs(peak->error) >= solution->level * (1 - 1e-10) && !is_repeat)
            solution->peaks[solution->peak_count++] = *peak;
    }
}

/* How much a relative change of the coefficients can change the error. */
static void record_digits(const Search *search) {
    Solution *solution = search->solution;
    double gain = 0;
    for (size_t i = search->constraint_count - search->error_count; i < search->constraint_count;
         i++)
        for (slong j = 0; j < search->free_count; j++)
            gain = greater(gain, fabs(ball_to_double(search->constraints[i] + j) *
                                      ball_to_double(search->simplex.solution + j)));
    gain = lesser(gain, 1e60);
    solution->digits = solution->level > 0 && gain > 0
                           ? (int)greater(17, ceil(log10(gain) - log10(solution->level)) + 14)
                           : 40;
}

static bool iterate(Search *search, Error *error) {
    Solution *solution = search->solution;
    for (solution->rounds = 1; solution->rounds <= MOST_ROUNDS; solution->rounds++) {
        const double breach = survey_error(search);
        solution->level = level_of(search);
        solution->largest = 0;
        for (size_t i = 0; i < search->error_count; i++)
            solution->largest = greater(solution->largest, fabs(search->errors[i].error));
        if (solution->largest <= noise_of(search))
            solution->level = solution->largest = 0;
        if (solution->largest <= solution->level * (1 + power_of_two(2 - CONVERGED_BITS)) &&
            breach < 0x1p-40) {
            record_peaks(search);
            record_digits(search);
            return true;
        }
        if (!exchange_all(search, error))
            return false;
    }
    return FAIL(error,
                "the exchange did not converge in %d rounds: the best error is from %s to %s",
                MOST_ROUNDS, rounded(solution->level, 7).text, rounded(solution->largest, 7).text);
}

bool remez(Solution *solution, const Problem *problem, Error *error) {
    *solution = (Solution){.coefficients = _arb_vec_init((slong)problem->term_count),
                           .term_count = problem->term_count};
    Search search = {.problem = problem, .solution = solution};
    bool is_good = terrain_init(&search.terrain, problem, error) &&
                   choose_free_terms(&search, error) && gather_pins(&search, error);
    simplex_init(&search.simplex, search.free_count + 1, search.terrain.precision);
    is_good = is_good && start(&search, error) && iterate(&search, error);
    solution->is_folded = search.terrain.is_folded;
    solution->zeros = search.terrain.zeros;
    search.terrain.zeros = (Points){0};
    for (size_t i = 0; i < search.constraint_count; i++)
        _arb_vec_clear(search.constraints[i], width(&search));
    free(search.constraints);
    free(search.errors);
    points_clear(&search.pins);
    simplex_clear(&search.simplex);
    terrain_clear(&search.terrain);
    return is_good;
}

void solution_clear(Solution *solution) {
    if (solution->coefficients != NULL)
        _arb_vec_clear(solution->coefficients, (slong)solution->term_count);
    free(solution->peaks);
    points_clear(&solution->zeros);
    *solution = (Solution){0};
}
