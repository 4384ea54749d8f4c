#include "tools/fit/zeros.h"

#include "base/util/numeral.h"

enum {
    MOST_ORDER = 8,
    APPROACH_BITS = 40,
    STEPS_TOWARDS_A_ZERO = 44, /* by then the error is within 1e-13 of its limit */
    MOST_STEPS = 256
};

/* This is a share of the largest value. A sliver away from its zero, a cube root is still far from
 * 0. */
#define WORTH_A_LOOK 0x1p-8

/* An order is known to within this. */
#define LEAST_ORDER 0.01

/* The power of the distance by which it vanishes there: infinite if it is 0 all around. It is read
 * off two values very near, and so works at 0/0 and for roots too. */
static double order_at(ReferenceAnalysis *analysis, Given given, const arb_t zero) {
    const Grid *grid = &analysis->grid;
    arb_ptr step = _arb_vec_init(4);
    arb_ptr x = step + 1;
    arb_ptr values = step + 2;
    analysis_nudge(analysis, x, zero, 0);
    arb_sub(step, grid->points + grid->count - 1, grid->points, FLINT_BITS);
    arb_mul_2exp_si(step, step, -APPROACH_BITS);
    if (arb_lt(x, zero))
        arb_neg(step, step);
    const slong precision = analysis->precision;
    analysis->precision += (slong)MOST_ORDER * APPROACH_BITS;
    for (int i = 0; i < 2; i++) {
        arb_add(x, i == 0 ? zero : x, step, precision);
        arb_get_mid_arb(x, x);
        analysis_value(analysis, values + i, given, x);
    }
    analysis->precision = precision;
    arb_div(values, values + 1, values, FLINT_BITS);
    const double order = arb_is_finite(values) ? log2(fabs(ball_to_double(values))) : INFINITY;
    _arb_vec_clear(step, 4);
    return order;
}

/* The polynomial must make up what the form's scale lacks of the reference's order. At the centre
 * it does so by leaving out terms, and elsewhere by a pin, which gives only one. */
static bool add_zero(ReferenceAnalysis *analysis, const arb_t zero, Error *error) {
    const double place = ball_to_double(zero);
    const double order = order_at(analysis, OF_REFERENCE, zero);
    const double of_scale = order_at(analysis, OF_SCALE, zero);
    const double of_base = order_at(analysis, OF_BASE, zero);
    const double lacking = greater(order - of_scale, 0);
    const bool is_whole =
        fabs(lacking - rint(lacking)) < LEAST_ORDER && lacking < (double)MOST_ORDER;
    const bool can_leave_out = of_base > order - LEAST_ORDER &&
                               (place == analysis->problem->centre || lacking < LEAST_ORDER);
    points_add(&analysis->all_zeros, zero);
    analysis_add_beside(analysis, &analysis->near_zeros, zero);
    if (of_base < lesser(order, of_scale) - LEAST_ORDER)
        return FAIL(error,
                    "the form does not vanish as the reference does at x = %s, so the relative "
                    "error is unbounded",
                    rounded(place, 7).text);
    if (!is_whole)
        return FAIL(error,
                    "the reference is not smooth at its zero x = %s, so no polynomial has a small "
                    "relative error there",
                    rounded(place, 7).text);
    if (can_leave_out)
        analysis->order_at_centre += (int)rint(lacking);
    else if (rint(lacking) == 1)
        points_add(&analysis->zeros, zero);
    return can_leave_out || rint(lacking) == 1 ||
           FAIL(error,
                "the reference has a zero at x = %s that is not simple, so these terms cannot keep "
                "the relative error bounded there",
                rounded(place, 7).text);
}

static void add_if_zero(ReferenceAnalysis *analysis, Points *found, const arb_t x) {
    const Grid *grid = &analysis->grid;
    if (arb_lt(x, grid->points) || arb_gt(x, grid->points + grid->count - 1))
        return;
    arb_t value;
    arb_init(value);
    analysis_value(analysis, value, OF_REFERENCE, x);
    /* A value alone cannot tell: at 0/0 it is from a sliver away, and exp(-200) is no zero. */
    if (fabs(ball_to_double(value)) <= analysis->largest * WORTH_A_LOOK &&
        !points_have(found, ball_to_double(x)) && order_at(analysis, OF_REFERENCE, x) > LEAST_ORDER)
        points_add(found, x);
    arb_clear(value);
}

static bool add_crossings(ReferenceAnalysis *analysis, Points *found, Sought sought) {
    Finder finder;
    finder_init(&finder, &analysis->problem->spec->real_reference, sought, analysis->precision,
                sought == FIND_ZEROS ? analysis->precision - 32 : (slong)2 * APPROACH_BITS);
    Points crossings = {0};
    const bool are_few = find_crossings(&finder, &analysis->grid, MAX_PINS, &crossings);
    for (size_t i = 0; i < crossings.count; i++)
        add_if_zero(analysis, found, crossings.points + i);
    points_clear(&crossings);
    finder_clear(&finder);
    return are_few;
}

/* One at the centre comes first. False if there are too many. */
static bool gather_zeros(ReferenceAnalysis *analysis, Points *found) {
    const Grid *grid = &analysis->grid;
    arb_t centre;
    arb_init(centre);
    arb_set_d(centre, analysis->problem->centre);
    add_if_zero(analysis, found, centre);
    arb_clear(centre);
    add_if_zero(analysis, found, grid->points);
    const bool are_few = add_crossings(analysis, found, FIND_ZEROS);
    add_if_zero(analysis, found, grid->points + grid->count - 1);
    add_crossings(analysis, found, FIND_EXTREMA);
    return are_few;
}

static void find_steps(ReferenceAnalysis *analysis) {
    const Expr *reference = &analysis->problem->spec->real_reference;
    const int top = double_exponent(analysis->largest * (1 - 0x1p-50));
    const int bottom = analysis->near_zeros.count > 0
                           ? top - STEPS_TOWARDS_A_ZERO
                           : FLINT_MAX(double_exponent(analysis->least) + 1, top - MOST_STEPS);
    for (int exponent = top;
         exponent >= bottom && exponent > result_type_of(analysis->problem)->least_exponent;
         exponent--) {
        for (int sign = -1; sign <= 1; sign += 2) {
            Expr crossing = expr_extract(reference, expr_root(reference));
            const NodeId value = expr_root(&crossing);
            const NodeId level = expr_whole_power(&crossing, expr_integer(&crossing, 2), exponent);
            expr_binary(&crossing, sign > 0 ? OP_SUBTRACT : OP_ADD, value, level);
            Finder finder;
            finder_init(&finder, &crossing, FIND_ZEROS, (slong)2 * FIRST_PRECISION,
                        FIRST_PRECISION);
            find_crossings(&finder, &analysis->grid, MAX_PINS, &analysis->steps);
            finder_clear(&finder);
            expr_clear(&crossing);
        }
    }
}

bool find_zeros(ReferenceAnalysis *analysis, Error *error) {
    if (analysis->problem->metric == METRIC_ABS)
        return true;
    if (analysis->largest == 0)
        return FAIL(error, "the reference is 0, so there is no relative error");
    Points found = {0};
    bool is_good = gather_zeros(analysis, &found) ||
                   FAIL(error, "the reference has too many zeros here for a relative error");
    for (size_t i = 0; i < found.count && is_good; i++)
        is_good = add_zero(analysis, found.points + i, error);
    points_clear(&found);
    if (is_good && analysis->problem->metric == METRIC_ULP)
        find_steps(analysis);
    return is_good;
}

double first_zero(const Problem *problem) {
    Problem plain = *problem;
    plain.metric = METRIC_ABS;
    ReferenceAnalysis analysis;
    Points found = {0};
    if (analysis_init(&analysis, &plain, &(Error){0}))
        gather_zeros(&analysis, &found);
    const double zero = found.count > 0 ? ball_to_double(found.points) : NAN;
    points_clear(&found);
    analysis_clear(&analysis);
    return !isnan(zero) ? to_arithmetic(problem, zero) : NAN;
}

bool is_at_zero(const ReferenceAnalysis *analysis, const arb_t x) {
    return points_have(&analysis->all_zeros, ball_to_double(x));
}
