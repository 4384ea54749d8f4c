#include "proof/real/levels.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/enclose/interval_ball.h"
#include "calculus/rewrite/sign.h"

enum {
    MOST_DEPTH = 400,
    ROOT_BITS =
        PLACE_PRECISION - 64, /* a root is known to this share of its size, or of 2^-ROOT_BITS */
    MOST_NEWTON_STEPS = 4 * PLACE_PRECISION
};

/* Twice a level must be exact in a double. */
#define FARTHEST_LEVEL 0x1p50

void levels_init(Levels *levels, const Expr *function, bool takes_any_whole, long *steps_left) {
    *levels = (Levels){.function = function, .takes_any_whole = takes_any_whole};
    levels->steps_left = steps_left;
    evaluator_init(&levels->evaluator, function);
    series_init(&levels->series, function, 2);
}

void levels_clear(Levels *levels) {
    for (size_t i = 0; i < levels->count; i++)
        place_clear(&levels->meetings[i].place);
    free(levels->meetings);
    series_clear(&levels->series);
    evaluator_clear(&levels->evaluator);
}

static const Interval *enclose(Levels *levels, const arb_t ball) {
    Interval x;
    interval_init(&x, PLACE_PRECISION);
    interval_set_ball(&x, ball);
    const Interval *range = evaluate(&levels->evaluator, &x, PLACE_PRECISION);
    interval_clear(&x);
    return range;
}

/* The first and the last level that a range may hold; in the wrong order if there is none. */
static Bounds levels_within(const Levels *levels, const Interval *range) {
    if (range->kind != INTERVAL_NUMBER)
        return (Bounds){-INFINITY, INFINITY};
    if (!levels->takes_any_whole)
        return (Bounds){interval_side(range, 0) > 0, -(interval_side(range, 0) < 0)};
    Bounds within = {ceil(mpfr_get_d(range->ends[LOW].value, MPFR_RNDU)),
                     floor(mpfr_get_d(range->ends[HIGH].value, MPFR_RNDD))};
    if (!(greatest_size(within) < FARTHEST_LEVEL &&
          lesser(-within.low, within.high) > -FARTHEST_LEVEL))
        return (Bounds){-INFINITY, INFINITY};
    within.low += interval_side(range, within.low) > 0;
    within.high -= interval_side(range, within.high) < 0;
    return within;
}

static bool is_on_level(const Levels *levels, const Expr *x, slong level) {
    if (x->count == 0)
        return false;
    Expr work = {0};
    const NodeId value = expr_substitute(&work, levels->function, expr_root(levels->function),
                                         expr_import(&work, x, expr_root(x)));
    const NodeId gap = expr_binary(&work, OP_SUBTRACT, value, expr_double(&work, (double)level));
    Interval found;
    interval_init(&found, PLACE_PRECISION);
    const bool is_on =
        constant_enclose(&found, &work, gap) && interval_side(&found, 0) == 0 &&
        (interval_is_point(&found) || sign_at(&work, gap, 0, PLACE_PRECISION).sign == SIGN_ZERO);
    interval_clear(&found);
    expr_clear(&work);
    return is_on;
}

bool levels_locate(Levels *levels, const RealPlace *place, slong *halves) {
    const Interval *value = enclose(levels, place->ball);
    const Bounds within = levels_within(levels, value);
    if (!isfinite(within.low) || within.low < within.high)
        return false;
    *halves = (slong)(within.low + within.high);
    return within.low > within.high || interval_is_point(value) ||
           is_on_level(levels, &place->exact, (slong)within.low);
}

/* Neighbouring boxes may both find what lies on their border. */
static bool add_meeting(Levels *levels, const arb_t ball, slong level, bool is_defined) {
    Meeting *last = levels->count > 0 ? &levels->meetings[levels->count - 1] : NULL;
    if (last != NULL && arb_overlaps(last->place.ball, ball)) {
        arb_union(last->place.ball, last->place.ball, ball, PLACE_PRECISION);
        return last->level == level && last->is_defined == is_defined;
    }
    levels->meetings = grow(levels->meetings, levels->count, sizeof(Meeting));
    last = &levels->meetings[levels->count++];
    *last = (Meeting){.level = level, .is_defined = is_defined};
    place_init(&last->place);
    arb_set(last->place.ball, ball);
    return --*levels->steps_left > 0;
}

static bool is_narrow(const arb_t root) {
    return arb_rel_accuracy_bits(root) >= ROOT_BITS - 2 * FIRST_PRECISION ||
           mag_cmp_2exp_si(arb_radref(root), -ROOT_BITS) < 0;
}

/* Newton's method on balls, where the function is monotonic. */
static bool meet_level(Levels *levels, const arb_t box, slong level) {
    arb_t root;
    arb_t slope;
    arb_t next;
    arb_t step;
    arb_init(root);
    arb_init(slope);
    arb_init(next);
    arb_init(step);
    arb_set(root, box);
    bool may_meet = true;
    for (int i = 0; i < MOST_NEWTON_STEPS && may_meet && !is_narrow(root); i++) {
        arb_set(slope, series_expand(&levels->series, root, NULL, 2, PLACE_PRECISION) + 1);
        arb_get_mid_arb(next, root);
        arb_sub_si(step, series_expand(&levels->series, next, NULL, 1, PLACE_PRECISION), level,
                   PLACE_PRECISION);
        arb_div(step, step, slope, PLACE_PRECISION);
        arb_sub(next, next, step, PLACE_PRECISION);
        if (!arb_is_finite(next))
            break;
        may_meet = arb_intersection(root, root, next, PLACE_PRECISION) != 0;
    }
    const bool is_good = !may_meet || (is_narrow(root) && add_meeting(levels, root, level, true));
    arb_clear(step);
    arb_clear(next);
    arb_clear(slope);
    arb_clear(root);
    return is_good;
}

static bool search_box(Levels *levels, const arf_t low, const arf_t high, int depth);

static bool search_halves(Levels *levels, const arf_t low, const arf_t high, int depth) {
    arb_t middle;
    arb_init(middle);
    if (arf_sgn(low) * arf_sgn(high) >= 0)
        arf_add(arb_midref(middle), low, high, PLACE_PRECISION, ARF_RND_NEAR);
    arb_mul_2exp_si(middle, middle, -1);
    bool is_good = depth < MOST_DEPTH && search_box(levels, low, arb_midref(middle), depth + 1);
    const Interval *value = enclose(levels, middle);
    const Bounds within = levels_within(levels, value);
    if (is_good && !interval_is_bounded(value))
        is_good = add_meeting(levels, middle, 0, false);
    else if (is_good && within.low <= within.high)
        is_good = within.low == within.high && add_meeting(levels, middle, (slong)within.low, true);
    is_good = is_good && search_box(levels, arb_midref(middle), high, depth + 1);
    arb_clear(middle);
    return is_good;
}

/* Searches the box without its ends. */
static bool search_box(Levels *levels, const arf_t low, const arf_t high, int depth) {
    Interval x;
    interval_init(&x, (mpfr_prec_t)4 * PLACE_PRECISION);
    x.kind = INTERVAL_NUMBER;
    x.ends[LOW].is_open = x.ends[HIGH].is_open = true;
    arf_get_mpfr(x.ends[LOW].value, low, MPFR_RNDD);
    arf_get_mpfr(x.ends[HIGH].value, high, MPFR_RNDU);
    const Interval *range = evaluate(&levels->evaluator, &x, PLACE_PRECISION);
    const Bounds within = levels_within(levels, range);
    const bool is_level = range->kind == INTERVAL_NAN || interval_is_point(range);
    arb_t box;
    arb_init(box);
    interval_get_ball(box, &x);
    interval_clear(&x);
    bool is_good = --*levels->steps_left > 0;
    if (is_good && !is_level && within.low <= within.high) {
        arb_srcptr series = series_expand(&levels->series, box, NULL, 2, PLACE_PRECISION);
        const int way = arb_is_positive(series + 1) - arb_is_negative(series + 1);
        const double count = within.high - within.low + 1;
        if (way == 0 || !series_is_finite(series, 2) || !(count < (double)*levels->steps_left))
            is_good =
                !(way != 0 && levels->function->nodes[expr_root(levels->function)].is_polynomial) &&
                search_halves(levels, low, high, depth);
        else
            for (slong i = 0; i < (slong)count && is_good; i++)
                is_good = meet_level(levels, box,
                                     way > 0 ? (slong)within.low + i : (slong)within.high - i);
    }
    arb_clear(box);
    return is_good;
}

static void name_meeting(const Levels *levels, Meeting *meeting) {
    arf_t ends[2];
    arf_init(ends[LOW]);
    arf_init(ends[HIGH]);
    arb_get_interval_arf(ends[LOW], ends[HIGH], meeting->place.ball, PLACE_PRECISION);
    ClosedForm simplest;
    closed_form_init(&simplest);
    closed_form_simplest(&simplest, ends[LOW], ends[HIGH], PLACE_PRECISION);
    meeting->place.exact = closed_form_to_expr(&simplest);
    if (meeting->is_defined && !is_on_level(levels, &meeting->place.exact, meeting->level))
        expr_clear(&meeting->place.exact);
    else if (meeting->is_defined)
        closed_form_get_ball(meeting->place.ball, &simplest, PLACE_PRECISION);
    closed_form_clear(&simplest);
    arf_clear(ends[LOW]);
    arf_clear(ends[HIGH]);
}

bool levels_find(Levels *levels, const RealPlace *low, const RealPlace *high) {
    arf_t ends[2];
    arf_init(ends[LOW]);
    arf_init(ends[HIGH]);
    arb_get_lbound_arf(ends[LOW], low->ball, PLACE_PRECISION);
    arb_get_ubound_arf(ends[HIGH], high->ball, PLACE_PRECISION);
    bool is_good = search_box(levels, ends[LOW], ends[HIGH], 0);
    arf_clear(ends[LOW]);
    arf_clear(ends[HIGH]);
    size_t kept = 0;
    for (size_t i = 0; i < levels->count; i++) {
        Meeting *meeting = &levels->meetings[i];
        const RealPlace *end = arb_overlaps(meeting->place.ball, low->ball)    ? low
                               : arb_overlaps(meeting->place.ball, high->ball) ? high
                                                                               : NULL;
        if (end == NULL && arb_gt(meeting->place.ball, low->ball) &&
            arb_lt(meeting->place.ball, high->ball)) {
            if (is_good)
                name_meeting(levels, meeting);
            levels->meetings[kept++] = *meeting;
            continue;
        }
        is_good = is_good && (end == NULL || is_on_level(levels, &end->exact, meeting->level));
        place_clear(&meeting->place);
    }
    levels->count = kept;
    return is_good;
}
