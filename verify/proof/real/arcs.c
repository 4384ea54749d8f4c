#include "proof/real/arcs.h"

#include "base/util/memory.h"
#include "calculus/enclose/interval_ball.h"
#include "calculus/enclose/series.h"
#include "calculus/expr/simplify.h"
#include "proof/real/levels.h"
#include "proof/real/switches.h"

enum { MOST_STEPS = 8 * MOST_JUMPS, MOST_NESTED_CUTS = 600 };

typedef struct {
    Arcs *arcs;
    long steps_left;
    int depth;
} Cutter;

static void arc_clear(Arc *arc) {
    domain_clear(&arc->domain);
    expr_clear(&arc->expr);
}

/* A point that has the expression of a neighbour is that one's end. */
static bool add_arc(Arcs *arcs, const Expr *expr, const RealPlace *low, const RealPlace *high) {
    Arc *last = arcs->count > 0 ? &arcs->arcs[arcs->count - 1] : NULL;
    const bool is_alike = last != NULL && expr_equals(&last->expr, expr);
    if (is_alike && low == high)
        return true;
    if (is_alike && last->is_point) {
        arc_clear(last);
        arcs->count--;
    }
    arcs->arcs = grow(arcs->arcs, arcs->count, sizeof(Arc));
    last = &arcs->arcs[arcs->count++];
    *last = (Arc){.expr = expr_extract(expr, expr_root(expr)), .is_point = low == high};
    domain_init_between(&last->domain, low, high);
    return arcs->count <= (size_t)MOST_JUMPS + 2;
}

static bool cut(Cutter *cutter, const Expr *expr, const RealPlace *low, const RealPlace *high);

static bool cut_with(Cutter *cutter, const Expr *expr, NodeId id, Position position,
                     const RealPlace *low, const RealPlace *high) {
    if (position.is_nan && !switch_takes_nan(&expr->nodes[id]))
        return false;
    Expr rest = set_switch(expr, id, position);
    const bool is_good = cut(cutter, &rest, low, high);
    expr_clear(&rest);
    return is_good;
}

static bool find_position(Levels *levels, const RealPlace *place, Position *position) {
    *position = (Position){0};
    if (levels_locate(levels, place, &position->halves))
        return true;
    const Interval *value = &levels->evaluator.values[expr_root(levels->function)].enclosure;
    position->is_nan = value->kind == INTERVAL_NAN;
    position->halves = mpfr_sgn(value->ends[LOW].value);
    return !levels->takes_any_whole &&
           (position->is_nan || (interval_is_point(value) && position->halves != 0));
}

/* The function meets no level there, so any place between them tells. */
static bool find_position_between(Levels *levels, const RealPlace *low, const RealPlace *high,
                                  Position *position) {
    RealPlace middle;
    place_init(&middle);
    arb_add(middle.ball, low->ball, high->ball, PLACE_PRECISION);
    arb_mul_2exp_si(middle.ball, middle.ball, -1);
    arb_get_mid_arb(middle.ball, middle.ball);
    const bool is_found = find_position(levels, &middle, position);
    place_clear(&middle);
    return is_found;
}

/* A meeting is real if it is exact, or if the function is on opposite sides of the level around it.
 */
static bool find_position_at(Levels *levels, const Meeting *meeting, const Position *around,
                             Position *position) {
    *position = (Position){.halves = 2 * meeting->level};
    if (!meeting->is_defined)
        return find_position(levels, &meeting->place, position);
    return meeting->place.exact.count > 0 ||
           (!around[0].is_nan && !around[1].is_nan &&
            around[0].halves + around[1].halves == 2 * position->halves);
}

static bool cut_at_meetings(Cutter *cutter, const Expr *expr, NodeId id, Levels *levels,
                            const RealPlace *low, const RealPlace *high) {
    Position around[2] = {{0}, {0}};
    for (size_t i = 0; i <= levels->count; i++) {
        const Meeting *meeting = i > 0 ? &levels->meetings[i - 1] : NULL;
        const RealPlace *start = i > 0 ? &meeting->place : low;
        const RealPlace *end = i < levels->count ? &levels->meetings[i].place : high;
        Position on;
        around[0] = around[1];
        if (!find_position_between(levels, start, end, &around[1]) ||
            (i > 0 && !(find_position_at(levels, meeting, around, &on) &&
                        cut_with(cutter, expr, id, on, start, start))) ||
            !cut_with(cutter, expr, id, around[1], start, end))
            return false;
    }
    return true;
}

/* An open stretch, or with one place for both ends a point. */
static bool cut(Cutter *cutter, const Expr *expr, const RealPlace *low, const RealPlace *high) {
    const NodeId id = first_switch(expr);
    if (id == NO_NODE)
        return add_arc(cutter->arcs, expr, low, high);
    Expr argument = switch_argument(expr, id);
    Levels levels;
    levels_init(&levels, &argument, switch_is_step(&expr->nodes[id]), &cutter->steps_left);
    Position position = {0};
    bool is_good = ++cutter->depth < MOST_NESTED_CUTS;
    if (low == high)
        is_good = is_good && find_position(&levels, low, &position) &&
                  cut_with(cutter, expr, id, position, low, high);
    else
        is_good = is_good && levels_find(&levels, low, high) &&
                  cut_at_meetings(cutter, expr, id, &levels, low, high);
    cutter->depth--;
    levels_clear(&levels);
    expr_clear(&argument);
    return is_good;
}

void arcs_init(Arcs *arcs, const Expr *expr, const Domain *domain) {
    *arcs = (Arcs){0};
    RealPlace ends[2];
    for (int side = LOW; side <= HIGH; side++) {
        place_init(&ends[side]);
        domain_get_end(&ends[side], domain, side);
    }
    Cutter cutter = {arcs, MOST_STEPS, 0};
    const bool has_jump = expr->nodes[expr_root(expr)].has_jump;
    const bool is_cut = has_jump && cut(&cutter, expr, &ends[LOW], &ends[LOW]) &&
                        (arb_overlaps(ends[LOW].ball, ends[HIGH].ball) ||
                         (cut(&cutter, expr, &ends[LOW], &ends[HIGH]) &&
                          cut(&cutter, expr, &ends[HIGH], &ends[HIGH])));
    if (!is_cut) {
        arcs_clear(arcs);
        add_arc(arcs, expr, &ends[LOW], &ends[HIGH]);
    }
    arcs->is_cut = is_cut || !has_jump;
    place_clear(&ends[LOW]);
    place_clear(&ends[HIGH]);
}

void arcs_clear(Arcs *arcs) {
    for (size_t i = 0; i < arcs->count; i++)
        arc_clear(&arcs->arcs[i]);
    free(arcs->arcs);
    *arcs = (Arcs){0};
}

void arc_value(Interval *value, const Arc *arc, int side) {
    const Expr *x = &arc->domain.exact[side];
    Expr work = {0};
    const NodeId root = x->count > 0 ? expr_substitute(&work, &arc->expr, expr_root(&arc->expr),
                                                       expr_import(&work, x, expr_root(x)))
                                     : expr_import(&work, &arc->expr, expr_root(&arc->expr));
    Expr at_end = simplify(&work, root, ON_REALS);
    Evaluator evaluator;
    evaluator_init(&evaluator, &at_end);
    interval_set_ball(value, arc->domain.ends[side]);
    interval_set(value, evaluate(&evaluator, value, mpfr_get_prec(value->ends[LOW].value)));
    evaluator_clear(&evaluator);
    expr_clear(&at_end);
    expr_clear(&work);
}

void arc_slope(Interval *slope, const Arc *arc, int side) {
    Series series;
    series_init(&series, &arc->expr, 2);
    interval_set_ball(slope, series_expand(&series, arc->domain.ends[side], NULL, 2,
                                           mpfr_get_prec(slope->ends[LOW].value)) +
                                 1);
    series_clear(&series);
}
