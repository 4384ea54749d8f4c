#include "evaluation/model/asymptote.h"

#include "base/util/memory.h"
#include "calculus/rewrite/dominant.h"
#include "evaluation/model/block.h"

enum { SLOPE, OFFSET, PARTS };

/* A node is parts[SLOPE] x + parts[OFFSET]. */
typedef struct {
    Interval parts[PARTS];
} Form;

static void set_form(Form *form, const Form *other, bool negates) {
    for (int part = 0; part < PARTS; part++)
        (negates ? interval_negate : interval_set)(&form->parts[part], &other->parts[part]);
}

static bool is_exactly(const Interval *interval, double number) {
    return interval_is_point(interval) && mpfr_cmp_d(interval->ends[LOW].value, number) == 0;
}

/* A part that is 0 stays so, even beside a factor that is not bounded. */
static void scale_form(Form *form, Operation operation, const Form *other, const Interval *factor) {
    for (int part = 0; part < PARTS; part++) {
        if (is_exactly(&other->parts[part], 0))
            interval_set_doubles(&form->parts[part], 0, 0);
        else
            interval_binary(&form->parts[part], operation, &other->parts[part], factor);
    }
}

/* False if the node is best taken as an offset alone. The form is room to work in till then. */
static bool combine(const Evaluator *evaluator, const Node *node, const Form *forms, Form *form) {
    const NodeId a = node->operands[0];
    const NodeId b = node->operands[1] != NO_NODE ? node->operands[1] : a;
    const Interval *first = &evaluator->values[a].enclosure;
    const Interval *second = &evaluator->values[b].enclosure;
    const Operation operation = node->operation;
    if (operation == OP_ADD || operation == OP_SUBTRACT) {
        for (int part = 0; part < PARTS; part++)
            interval_binary(&form->parts[part], operation, &forms[a].parts[part],
                            &forms[b].parts[part]);
    } else if (operation == OP_MULTIPLY && is_exactly(&forms[a].parts[SLOPE], 0)) {
        scale_form(form, operation, &forms[b], first);
    } else if (operation == OP_MULTIPLY || operation == OP_DIVIDE) {
        scale_form(form, operation, &forms[a], second);
    } else if (operation == OP_NEGATE || (operation == OP_ABS && interval_side(first, 0) != 0)) {
        set_form(form, &forms[a], operation == OP_NEGATE || interval_side(first, 0) < 0);
    } else if (operation == OP_MIN || operation == OP_MAX) {
        interval_binary(&form->parts[SLOPE], OP_SUBTRACT, first, second);
        const int side = interval_side(&form->parts[SLOPE], 0);
        set_form(form, &forms[(side > 0) == (operation == OP_MAX) ? a : b], false);
        return side != 0;
    } else {
        return false;
    }
    return true;
}

static Form *forms_new(const Evaluator *evaluator) {
    const Expr *expr = evaluator->expr;
    Form *forms = allocate((size_t)expr->count, sizeof(Form));
    for (NodeId id = 0; id < expr->count; id++) {
        const Node *node = &expr->nodes[id];
        Interval *parts = forms[id].parts;
        for (int part = 0; part < PARTS; part++)
            interval_init(&parts[part], evaluator->precision);
        if (node->operation == OP_X) {
            interval_set_doubles(&parts[SLOPE], 1, 1);
            interval_set_doubles(&parts[OFFSET], 0, 0);
        } else if (!node->has_x || !combine(evaluator, node, forms, &forms[id])) {
            interval_set_doubles(&parts[SLOPE], 0, 0);
            interval_set(&parts[OFFSET], &evaluator->values[id].enclosure);
        }
    }
    return forms;
}

static void forms_free(Form *forms, const Expr *expr) {
    for (NodeId id = 0; id < expr->count; id++)
        for (int part = 0; part < PARTS; part++)
            interval_clear(&forms[id].parts[part]);
    free(forms);
}

/* This decides where tiny parts have opposite signs. */
static int side_by_dominance(const Evaluator *evaluator, double slope, double offset) {
    enum { PRECISION = 64 };
    const double low = mpfr_get_d(evaluator->x.ends[LOW].value, MPFR_RNDN);
    const double high = mpfr_get_d(evaluator->x.ends[HIGH].value, MPFR_RNDN);
    Expr work = {0};
    const NodeId rise =
        expr_binary(&work, OP_MULTIPLY, expr_double(&work, slope), expr_leaf(&work, OP_X));
    const NodeId line = expr_binary(&work, OP_ADD, rise, expr_double(&work, offset));
    const NodeId reference = expr_import(&work, evaluator->expr, expr_root(evaluator->expr));
    Expr gap = expr_finish(&work, expr_binary(&work, OP_SUBTRACT, reference, line));
    const int side = dominant_side(&gap, low, high, PRECISION);
    expr_clear(&gap);
    return side;
}

int side_of_asymptote(const Evaluator *evaluator, double slope, double offset) {
    Form *forms = forms_new(evaluator);
    const Interval *whole = forms[expr_root(evaluator->expr)].parts;
    const int sides[PARTS] = {interval_side(&whole[SLOPE], slope) * interval_side(&evaluator->x, 0),
                              interval_side(&whole[OFFSET], offset)};
    const int side = is_exactly(&whole[SLOPE], slope) ? sides[OFFSET]
                     : is_exactly(&whole[OFFSET], offset) || sides[OFFSET] == sides[SLOPE]
                         ? sides[SLOPE]
                         : 0;
    forms_free(forms, evaluator->expr);
    return side != 0 ? side : side_by_dominance(evaluator, slope, offset);
}

/* The double that all of the interval is within the distance of, or NaN. */
static double level_of(const Interval *interval, double distance) {
    const double level = mpfr_get_d(interval->ends[LOW].value, MPFR_RNDN) + 0.0;
    MPFR_DECL_INIT(gap, 32);
    for (int side = LOW; side <= HIGH; side++) {
        mpfr_sub_d(gap, interval->ends[side].value, level, MPFR_RNDA);
        if (!interval_is_bounded(interval) || !(fabs(mpfr_get_d(gap, MPFR_RNDA)) <= distance))
            return NAN;
    }
    return level;
}

bool find_asymptote(const Evaluator *evaluator, double *slope, double *offset) {
    enum {
        SLOPE_BITS = 16,
        FARTHEST_EXPONENT = 128
    }; /* a product with any input is exact, and x below 2^128 */
    Form *forms = forms_new(evaluator);
    const Interval *whole = forms[expr_root(evaluator->expr)].parts;
    *slope = level_of(&whole[SLOPE], ldexp(NEGLIGIBLE_TAIL, -FARTHEST_EXPONENT - 1));
    *offset = level_of(&whole[OFFSET], NEGLIGIBLE_TAIL / 2);
    forms_free(forms, evaluator->expr);
    const double in_units = ldexp(*slope, SLOPE_BITS);
    return (*slope == 0 && fabs(*offset) < FLT_MAX) ||
           (*offset == 0 && fabs(*slope) <= 1 && in_units == rint(in_units));
}
