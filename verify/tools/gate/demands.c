#include "tools/gate/demands.h"

#include "calculus/enclose/evaluator.h"
#include "calculus/expr/simplify.h"

enum { MOST_STEPS = 10000 };

/* Two limits in one expression, which is enclosed on the inputs that they share. */
typedef struct {
    Expr expr;
    Evaluator evaluator;
    int steps;
} Pair;

static const Interval *value_of(const Pair *pair, NodeId id) {
    return &pair->evaluator.values[id].enclosure;
}

static bool is_never_negative(const Pair *pair, NodeId id) {
    return pair->expr.nodes[id].operation == OP_ABS ||
           (value_of(pair, id)->kind == INTERVAL_NUMBER &&
            mpfr_sgn(value_of(pair, id)->ends[LOW].value) >= 0);
}

/* Compares by their ranges, or else part by part. Constants that no precision tells apart are
 * equal. */
static bool is_at_most(Pair *pair, NodeId a, NodeId b) {
    const Node *nodes[2] = {&pair->expr.nodes[a], &pair->expr.nodes[b]};
    const bool vary = nodes[0]->has_x || nodes[1]->has_x;
    if (a == b ||
        (value_of(pair, a)->kind == INTERVAL_NUMBER && value_of(pair, b)->kind == INTERVAL_NUMBER &&
         mpfr_lessequal_p(value_of(pair, a)->ends[vary ? HIGH : LOW].value,
                          value_of(pair, b)->ends[vary ? LOW : HIGH].value)))
        return true;
    const Operation operation = nodes[0]->operation;
    const NodeId *ours = nodes[0]->operands;
    const NodeId *theirs = nodes[1]->operands;
    if (!vary || ++pair->steps > MOST_STEPS)
        return false;
    for (int kept = 0; kept < 2 && nodes[1]->operation == OP_ADD; kept++)
        if (is_never_negative(pair, theirs[1 - kept]) && is_at_most(pair, a, theirs[kept]))
            return true;
    if (operation != nodes[1]->operation)
        return false;
    if (operation == OP_SELECT)
        return ours[0] == theirs[0] && is_at_most(pair, ours[1], theirs[1]) &&
               is_at_most(pair, ours[2], theirs[2]);
    if (operation == OP_SUBTRACT || (operation == OP_DIVIDE && is_never_negative(pair, ours[0]) &&
                                     interval_side(value_of(pair, theirs[1]), 0) > 0))
        return is_at_most(pair, ours[0], theirs[0]) && is_at_most(pair, theirs[1], ours[1]);
    const bool rises = operation == OP_ADD || operation == OP_MIN || operation == OP_MAX ||
                       (operation == OP_MULTIPLY && is_never_negative(pair, ours[0]) &&
                        is_never_negative(pair, ours[1]));
    for (int first = 0; first < 2 && rises; first++)
        if (is_at_most(pair, ours[0], theirs[first]) &&
            is_at_most(pair, ours[1], theirs[1 - first]))
            return true;
    return false;
}

static NodeId import_limit(Expr *into, const Spec *spec, const Requirement *requirement) {
    Expr simple = simplify(&spec->expr, requirement->limit, ON_FLOATS);
    const NodeId id = expr_import(into, &simple, expr_root(&simple));
    expr_clear(&simple);
    return id;
}

static bool is_as_tight(const Spec *now, const Requirement *fresh, const Spec *before,
                        const Requirement *old, Stretch inputs) {
    const NumberType *type = &now->numerics.input;
    Pair pair = {0};
    const NodeId ours = import_limit(&pair.expr, now, fresh);
    const NodeId theirs = import_limit(&pair.expr, before, old);
    evaluator_init(&pair.evaluator, &pair.expr);
    if (now->numerics.arity > 1)
        evaluator_set_y(&pair.evaluator, now->intervals[VARIABLE_Y].least,
                        now->intervals[VARIABLE_Y].greatest);
    evaluate_between(&pair.evaluator, fmax(value_at(type, inputs.first), -INFINITY),
                     fmin(value_at(type, inputs.end - 1), INFINITY),
                     fresh->varies || old->varies ? (mpfr_prec_t)PRECISION_STEP * FIRST_PRECISION
                                                  : LAST_PRECISION);
    const bool is_tight = is_at_most(&pair, ours, theirs);
    evaluator_clear(&pair.evaluator);
    expr_clear(&pair.expr);
    return is_tight;
}

/* Several limits may take the place of one, each on a part. */
static bool is_covered(const Spec *now, const Spec *before, const Requirement *old) {
    Stretch left = stretch_overlap(old->inputs, before->interval.ordinals);
    for (bool has_moved = true; has_moved && left.first < left.end;) {
        has_moved = false;
        for (const Requirement *fresh = now->requirements;
             fresh < now->requirements + now->requirement_count && left.first < left.end; fresh++) {
            if (fresh->kind != old->kind || fresh->is_claim ||
                !stretch_has(fresh->inputs, left.first) ||
                !is_as_tight(now, fresh, before, old, stretch_overlap(left, fresh->inputs)))
                continue;
            left.first = fresh->inputs.end;
            has_moved = true;
        }
    }
    return left.first >= left.end;
}

/* By value, as a range is checked: -0 is in [0, 1]. */
static bool is_within(const Span *inner, const Span *outer) {
    return inner->least >= outer->least && inner->greatest <= outer->greatest;
}

static bool has_all_points(const Requirement *now, const Requirement *before) {
    for (size_t i = 0; i < before->point_count; i++) {
        size_t found = 0;
        while (found < now->point_count && now->points[found] != before->points[i])
            found++;
        if (found == now->point_count)
            return false;
    }
    return true;
}

bool demands_as_much(const Spec *now, const Spec *before, const Requirement *old) {
    const Requirement *fresh = spec_requirement(now, old->kind);
    if (fresh == NULL)
        return false;
    switch (old->rule->syntax) {
    case VALUE_LIMIT:
        return is_covered(now, before, old);
    case VALUE_DECIBELS:
        return badness_of(old->rule->level, fresh->decibels) <=
               badness_of(old->rule->level, old->decibels);
    case VALUE_RANGE:
        return is_within(&fresh->range, &old->range);
    case VALUE_COUNT:
        return fresh->count <= old->count;
    case VALUE_SWITCH:
    case VALUE_CHOICE:
        return fresh->sign == old->sign;
    case VALUE_POINTS:
        return has_all_points(fresh, old);
    }
    return false;
}
