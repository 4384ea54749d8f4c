#include "proof/real/pole.h"

#include "base/util/memory.h"

/* What is proved of one node on the interval. A node that is bounded is also continuous. */
typedef struct {
    int end_signs[2];
    bool is_steep_at_ends; /* above 1 in size at both */
    bool is_bounded;
    bool avoids_zero;
    bool is_narrow;
    bool has_zero; /* it is bounded, and 0 somewhere but not everywhere */
    bool is_infinite_at_an_end;
    bool is_unbounded;
} Facts;

static void observe_end(Evaluator *evaluator, const Interval *x, int side, mpfr_prec_t precision,
                        Facts *facts) {
    Interval end;
    interval_init(&end, precision);
    interval_set_ends(&end, x->ends[side].value, x->ends[side].value);
    evaluate(evaluator, &end, precision);
    for (NodeId id = 0; id < evaluator->expr->count; id++) {
        const Interval *value = &evaluator->values[id].enclosure;
        const bool is_zero = interval_is_point(value) && mpfr_zero_p(value->ends[LOW].value);
        const bool is_steep = interval_side(value, 1) > 0 || interval_side(value, -1) < 0;
        facts[id].end_signs[side] = interval_side(value, 0);
        facts[id].is_steep_at_ends = is_steep && (side == LOW || facts[id].is_steep_at_ends);
        facts[id].has_zero |= is_zero;
        facts[id].is_infinite_at_an_end |= interval_is_point(value) && !interval_is_bounded(value);
    }
    interval_clear(&end);
}

static void observe_whole(const Node *node, const Interval *value, Facts *facts) {
    facts->is_bounded = interval_is_bounded(value) && !node->has_jump;
    facts->avoids_zero = facts->is_bounded &&
                         mpfr_sgn(value->ends[LOW].value) * mpfr_sgn(value->ends[HIGH].value) > 0;
    MPFR_DECL_INIT(width, 32);
    mpfr_sub(width, value->ends[HIGH].value, value->ends[LOW].value, MPFR_RNDU);
    facts->is_narrow = facts->is_bounded && mpfr_cmp_ui(width, 1) < 0;
    facts->has_zero |= facts->end_signs[LOW] * facts->end_signs[HIGH] < 0;
}

static bool passes_zero_on(const Node *node, const Facts *a, const Facts *b) {
    switch (node->operation) {
    case OP_NEGATE:
    case OP_ABS:
    case OP_WHOLE_POWER:
    case OP_DIVIDE:
        return a->has_zero;
    case OP_MULTIPLY:
        return a->has_zero || b->has_zero;
    case OP_CALL:
        return node_is_call(node, "sqrt") && a->has_zero;
    default:
        break;
    }
    return false;
}

/* Whether the function has no finite limit at either infinity, and is monotonic towards both. */
static bool grows_both_ways(const Function *function) {
    bool grows = function->shape == SHAPE_RISING || function->shape == SHAPE_FALLING ||
                 function->shape == SHAPE_VALLEY || function->shape == SHAPE_STAIRS;
    MPFR_DECL_INIT(value, 32);
    for (int sign = -1; sign <= 1; sign += 2) {
        mpfr_set_inf(value, sign);
        function->mpfr(value, value, MPFR_RNDN);
        grows &= mpfr_inf_p(value) || (mpfr_nan_p(value) && sign < 0);
    }
    return grows;
}

static bool passes_pole_on(const Node *node, const Facts *a, const Facts *b) {
    switch (node->operation) {
    case OP_NEGATE:
    case OP_ABS:
    case OP_WHOLE_POWER:
        return a->is_unbounded;
    case OP_ADD:
    case OP_SUBTRACT:
        return (a->is_unbounded && b->is_bounded) || (b->is_unbounded && a->is_bounded);
    case OP_MULTIPLY:
        return (a->is_unbounded && b->avoids_zero) || (b->is_unbounded && a->avoids_zero);
    case OP_DIVIDE:
        return a->is_unbounded && b->is_bounded;
    case OP_CALL:
        return a->is_unbounded && grows_both_ways(node->function);
    default:
        break;
    }
    return false;
}

/* An infinite value at an end proves a pole only if the operands are continuous there: exp(1/x) is
 * infinite at 0, and tends to 0 from the left. */
static bool makes_pole(const Node *node, const Facts *self, const Facts *a, const Facts *b) {
    if (self->is_infinite_at_an_end && a->is_bounded && b->is_bounded)
        return true;
    if (node->operation == OP_DIVIDE)
        return a->avoids_zero && b->has_zero;
    if (node->operation != OP_CALL)
        return false;
    /* An angle that moves less than 1 gets from above 1 to below -1 only through a pole. */
    if (node->function->shape == SHAPE_TANGENT)
        return a->is_narrow && self->is_steep_at_ends &&
               self->end_signs[LOW] != self->end_signs[HIGH];
    MPFR_DECL_INIT(at_zero, 32);
    mpfr_set_zero(at_zero, 1);
    node->function->mpfr(at_zero, at_zero, MPFR_RNDN);
    return a->has_zero && mpfr_inf_p(at_zero);
}

bool has_pole(Evaluator *evaluator, const Interval *x, const bool *known_poles,
              mpfr_prec_t precision) {
    const Expr *expr = evaluator->expr;
    Facts *facts = allocate((size_t)expr->count, sizeof(Facts));
    observe_end(evaluator, x, LOW, precision, facts);
    observe_end(evaluator, x, HIGH, precision, facts);
    evaluate(evaluator, x, precision);
    for (NodeId id = 0; id < expr->count; id++) {
        const Node *node = &expr->nodes[id];
        Facts *self = &facts[id];
        observe_whole(node, &evaluator->values[id].enclosure, self);
        const Facts *a = node->operands[0] != NO_NODE ? &facts[node->operands[0]] : self;
        const Facts *b = node->operands[1] != NO_NODE ? &facts[node->operands[1]] : a;
        self->has_zero = (self->has_zero || passes_zero_on(node, a, b)) && self->is_bounded &&
                         (self->end_signs[LOW] != 0 || self->end_signs[HIGH] != 0);
        self->is_unbounded = passes_pole_on(node, a, b) ||
                             (known_poles != NULL ? known_poles[id] : makes_pole(node, self, a, b));
    }
    const bool is_proved = facts[expr_root(expr)].is_unbounded;
    free(facts);
    return is_proved;
}
