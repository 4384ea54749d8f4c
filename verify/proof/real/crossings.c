#include "proof/real/crossings.h"

#include "base/util/memory.h"
#include "calculus/enclose/interval_ball.h"

enum { EXTRA_PRECISION_STEPS = 1, CUSP_GUARD_BITS = 32 };

void points_add(Points *points, const arb_t point) {
    points->points = grow(points->points, points->count, sizeof(arb_struct));
    arb_init(points->points + points->count);
    arb_get_mid_arb(points->points + points->count++, point);
}

bool points_have(const Points *points, double x) {
    for (size_t i = 0; i < points->count; i++)
        if (ball_to_double(points->points + i) == x)
            return true;
    return false;
}

void points_clear(Points *points) {
    for (size_t i = 0; i < points->count; i++)
        arb_clear(points->points + i);
    free(points->points);
    *points = (Points){0};
}

void finder_init(Finder *finder, const Expr *expr, Sought sought, slong precision, slong accuracy) {
    series_init(&finder->series, expr, 2);
    evaluator_init(&finder->evaluator, expr);
    finder->sought = sought;
    finder->precision = precision;
    finder->accuracy = accuracy;
}

void finder_clear(Finder *finder) {
    series_clear(&finder->series);
    evaluator_clear(&finder->evaluator);
}

/* Sets the value or slope, and returns its sign: 0 if that is not known. */
static int probe(Finder *finder, const arb_t x, arb_t value) {
    const slong order = finder->sought == FIND_EXTREMA;
    slong precision = finder->precision;
    for (int step = 0; step <= EXTRA_PRECISION_STEPS; step++, precision *= PRECISION_STEP) {
        arb_srcptr found = series_expand(&finder->series, x, NULL, order + 1, precision) + order;
        arb_get_mid_arb(value, found);
        if (arb_is_finite(found) && !arb_contains_zero(found))
            return arf_sgn(arb_midref(found));
    }
    return 0;
}

typedef struct {
    arb_t x[2];
    arb_t value[2];
} Bracket;

static bool is_narrow(const Bracket *bracket, const arb_t first_width, slong accuracy) {
    arb_t width;
    arb_init(width);
    arb_sub(width, bracket->x[HIGH], bracket->x[LOW], 32);
    arb_mul_2exp_si(width, width, accuracy);
    const bool narrow = arf_cmpabs(arb_midref(width), arb_midref(bracket->x[LOW])) <= 0 &&
                        arf_cmpabs(arb_midref(width), arb_midref(first_width)) <= 0;
    arb_clear(width);
    return narrow;
}

/* Where the line through the ends crosses zero, or with `halves` the middle. Zero itself comes
 * first, because no relative accuracy is ever reached around it. */
static void choose_next(const Finder *finder, const Bracket *bracket, bool halves, arb_t next) {
    const slong precision = finder->precision;
    if (arb_is_negative(bracket->x[LOW]) && arb_is_positive(bracket->x[HIGH])) {
        arb_zero(next);
        return;
    }
    arb_t share;
    arb_init(share);
    arb_sub(share, bracket->value[LOW], bracket->value[HIGH], precision);
    arb_div(share, bracket->value[LOW], share, precision);
    if (halves || !arb_is_finite(share))
        arb_set_d(share, 0.5);
    arb_sub(next, bracket->x[HIGH], bracket->x[LOW], precision);
    arb_mul(next, next, share, precision);
    arb_add(next, next, bracket->x[LOW], precision);
    arb_get_mid_arb(next, next);
    arb_clear(share);
}

/* The Illinois method, with a bisection whenever one end has stood still for long, as at a kink. */
static void refine(Finder *finder, Bracket *bracket, slong accuracy, bool only_halves) {
    arb_t next;
    arb_t value;
    arb_t first_width;
    arb_init(next);
    arb_init(value);
    arb_init(first_width);
    arb_sub(first_width, bracket->x[HIGH], bracket->x[LOW], 32);
    /* Of a copy, or gcc 12 takes the bracket's ball for its midpoint and warns of its size. */
    arb_set(value, bracket->value[LOW]);
    const int low_sign = arf_sgn(arb_midref(value));
    int last_side = -1;
    int repeats = 0;
    for (slong step = 0; step < 4 * accuracy && !is_narrow(bracket, first_width, accuracy);
         step++) {
        choose_next(finder, bracket, only_halves || repeats > 2, next);
        const int sign = probe(finder, next, value);
        const int side = sign == low_sign ? LOW : HIGH;
        arb_set(bracket->x[side], next);
        arb_set(bracket->value[side], value);
        if (sign == 0)
            arb_set(bracket->x[LOW], next);
        if (sign == 0)
            break;
        repeats = side == last_side ? repeats + 1 : 0;
        if (repeats > 0)
            arb_mul_2exp_si(bracket->value[HIGH - side], bracket->value[HIGH - side], -1);
        last_side = side;
    }
    arb_clear(first_width);
    arb_clear(value);
    arb_clear(next);
}

static bool is_smooth_on(Finder *finder, const Bracket *bracket) {
    arb_t whole;
    arb_init(whole);
    arb_union(whole, bracket->x[LOW], bracket->x[HIGH], finder->precision);
    const bool is_smooth =
        series_is_finite(series_expand(&finder->series, whole, NULL, 2, finder->precision), 2);
    arb_clear(whole);
    return is_smooth;
}

static bool is_bounded_on(Finder *finder, const Bracket *bracket) {
    arb_t whole;
    arb_init(whole);
    arb_union(whole, bracket->x[LOW], bracket->x[HIGH], finder->precision);
    Interval x;
    interval_init(&x, finder->precision);
    interval_set_ball(&x, whole);
    const bool is_bounded =
        interval_is_bounded(evaluate(&finder->evaluator, &x, finder->precision));
    interval_clear(&x);
    arb_clear(whole);
    return is_bounded;
}

static void add_crossing(Finder *finder, const Grid *grid, arb_srcptr values, const slong *indices,
                         Points *found) {
    Bracket bracket;
    for (int side = LOW; side <= HIGH; side++) {
        arb_init(bracket.x[side]);
        arb_init(bracket.value[side]);
        arb_set(bracket.x[side], grid->points + indices[side]);
        arb_set(bracket.value[side], values + indices[side]);
    }
    refine(finder, &bracket, finder->accuracy, false);
    /* Beside a cusp such as that of sqrt(|x|), half of a place's bits are lost in the value. */
    if (finder->sought == FIND_EXTREMA && !is_smooth_on(finder, &bracket))
        refine(finder, &bracket, finder->precision - CUSP_GUARD_BITS - finder->accuracy, true);
    if (is_bounded_on(finder, &bracket))
        points_add(found, bracket.x[LOW]);
    for (int side = LOW; side <= HIGH; side++) {
        arb_clear(bracket.x[side]);
        arb_clear(bracket.value[side]);
    }
}

bool find_crossings(Finder *finder, const Grid *grid, size_t most, Points *found) {
    arb_ptr values = _arb_vec_init(grid->count);
    slong(*brackets)[2] = allocate((size_t)grid->count, sizeof *brackets);
    size_t count = 0;
    slong last = 0;
    int last_sign = 0;
    for (slong i = 0; i < grid->count; i++) {
        const int sign = probe(finder, grid->points + i, values + i);
        if (sign == 0)
            continue;
        if (sign == -last_sign) {
            brackets[count][LOW] = last;
            brackets[count++][HIGH] = i;
        }
        last = i;
        last_sign = sign;
    }
    for (size_t i = 0; i < count && count <= most; i++)
        add_crossing(finder, grid, values, brackets[i], found);
    free(brackets);
    _arb_vec_clear(values, grid->count);
    return count <= most;
}
