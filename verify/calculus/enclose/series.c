#include "calculus/enclose/series.h"

#include "base/util/memory.h"
#include "calculus/enclose/interval_ball.h"
#include "calculus/enclose/jumps.h"
#include "calculus/functions/arb_poly.h"
#include "calculus/functions/functions.h"
#include "calculus/functions/series_functions.h"

#include <flint/fmpq.h>

static void list_steps(Series *series) {
    const Expr *expr = series->expr;
    bool *is_operand = allocate((size_t)expr->count, sizeof(bool));
    for (const Node *node = expr->nodes; node < expr->nodes + expr->count; node++)
        for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
            is_operand[node->operands[i]] |= node->operation != OP_ENTRY;
    series->steps = allocate((size_t)expr->count, sizeof(NodeId));
    for (NodeId id = 0; id < expr->count; id++) {
        const Operation operation = expr->nodes[id].operation;
        if (operation != OP_ENTRY &&
            (operation != OP_RATIONAL || is_operand[id] || id == expr_root(expr)))
            series->steps[series->step_count++] = id;
    }
    free(is_operand);
}

void series_init(Series *series, const Expr *expr, slong capacity) {
    *series = (Series){.expr = expr,
                       .capacity = capacity,
                       .coefficients = _arb_vec_init(expr->count * capacity),
                       .x = _arb_vec_init(capacity),
                       .y = _arb_vec_init(capacity),
                       .scratch = _arb_vec_init(capacity)};
    list_steps(series);
}

void series_clear(Series *series) {
    _arb_vec_clear(series->coefficients, series->expr->count * series->capacity);
    _arb_vec_clear(series->x, series->capacity);
    _arb_vec_clear(series->y, series->capacity);
    _arb_vec_clear(series->scratch, series->capacity);
    free(series->steps);
}

slong series_length(arb_srcptr coefficients, slong terms) {
    while (terms > 1 && arb_is_zero(coefficients + terms - 1))
        terms--;
    return terms;
}

bool series_is_finite(arb_srcptr coefficients, slong terms) {
    for (slong i = 0; i < terms; i++)
        if (!arb_is_finite(coefficients + i))
            return false;
    return true;
}

static void step_abs(const Series *series, arb_ptr result, arb_srcptr a) {
    if (arb_is_positive(a) || series_length(a, series->terms) == 1) {
        _arb_vec_set(result, a, series->terms);
    } else if (arb_is_negative(a)) {
        _arb_vec_neg(result, a, series->terms);
    } else {
        _arb_vec_indeterminate(result, series->terms);
    }
    arb_abs(result, a);
}

static void step_extreme(const Series *series, arb_ptr result, bool takes_greater, arb_srcptr a,
                         arb_srcptr b) {
    if (arb_lt(a, b) || arb_gt(a, b)) {
        _arb_vec_set(result, (arb_gt(a, b) != 0) == takes_greater ? a : b, series->terms);
        return;
    }
    const bool are_constant =
        series_length(a, series->terms) + series_length(b, series->terms) == 2;
    (are_constant ? _arb_vec_zero : _arb_vec_indeterminate)(result, series->terms);
    (takes_greater ? arb_max : arb_min)(result, a, b, series->precision);
}

/* Squares and multiplies, from the top bit of the exponent. */
static void step_whole_power(const Series *series, arb_ptr result, arb_srcptr a, int32_t exponent) {
    const slong terms = series->terms;
    const slong a_length = series_length(a, terms);
    _arb_vec_set(result, a, terms);
    for (int bit = 30 - __builtin_clz((unsigned)exponent); bit >= 0; bit--) {
        const slong length = series_length(result, terms);
        series_multiply(series->scratch, result, length, result, length, terms, series->precision);
        if ((exponent >> bit & 1) != 0)
            series_multiply(result, series->scratch, series_length(series->scratch, terms), a,
                            a_length, terms, series->precision);
        else
            _arb_vec_set(result, series->scratch, terms);
    }
}

/* A negative base has a power only if that is a whole constant. */
static void step_power(const Series *series, arb_ptr result, arb_srcptr a, arb_srcptr b) {
    const slong terms = series->terms;
    const bool is_mirrored = arb_is_negative(a) && arb_is_int(b) && series_length(b, terms) == 1;
    (is_mirrored ? _arb_vec_neg : _arb_vec_set)(series->scratch, a, terms);
    _arb_poly_log_series(result, series->scratch, series_length(a, terms), terms,
                         series->precision);
    series_multiply(series->scratch, result, terms, b, series_length(b, terms), terms,
                    series->precision);
    _arb_poly_exp_series(result, series->scratch, terms, terms, series->precision);
    if (is_mirrored && !arf_is_int_2exp_si(arb_midref(b), 1))
        _arb_vec_neg(result, result, terms);
}

/* A comparison or a step is constant where it is decided. */
static void step_jump(const Series *series, const Node *node, arb_ptr result, arb_srcptr a,
                      arb_srcptr b) {
    Interval parts[3];
    for (int i = 0; i < 3; i++)
        interval_init(&parts[i], series->precision + 2);
    interval_set_ball(&parts[0], a);
    interval_set_ball(&parts[1], b);
    if (node->operation == OP_COMPARE)
        interval_relate(&parts[2], node->relation, interval_orders(&parts[0], &parts[a != b]),
                        false);
    else
        interval_step(&parts[2], node->function, &parts[0], false);
    (interval_is_point(&parts[2]) ? _arb_vec_zero : _arb_vec_indeterminate)(result, series->terms);
    interval_get_ball(result, &parts[2]);
    for (int i = 0; i < 3; i++)
        interval_clear(&parts[i]);
}

/* For OP_SELECT and OP_TABLE. The operands that are not chosen may be undefined. */
static void step_choice(Series *series, const Node *node, arb_ptr result, arb_srcptr first) {
    const double index = arb_is_int(first) ? ball_to_double(first) : NAN;
    const NodeId chosen = !(fabs(index) < INT32_MAX) ? NO_NODE
                          : node->operation == OP_SELECT
                              ? node->operands[index != 0 ? 1 : 2]
                              : table_value(series->expr, node, (long)index);
    if (chosen != NO_NODE && node->operation == OP_TABLE &&
        series->expr->nodes[chosen].operation == OP_RATIONAL)
        series_step(series, chosen);
    if (chosen != NO_NODE)
        _arb_vec_set(result, series_of(series, chosen), series->terms);
    else
        _arb_vec_indeterminate(result, series->terms);
}

void series_step(Series *series, NodeId id) {
    const Node *node = &series->expr->nodes[id];
    const slong terms = series->terms;
    const slong precision = series->precision;
    arb_ptr result = series_of(series, id);
    arb_srcptr a = node->operands[0] != NO_NODE ? series_of(series, node->operands[0]) : series->x;
    arb_srcptr b = node->operands[1] != NO_NODE ? series_of(series, node->operands[1]) : a;
    /* Without this, 0 times an undefined part could come out as 0. */
    const bool chooses = node->operation == OP_SELECT || node->operation == OP_TABLE;
    if (node->operands[0] != NO_NODE && (!arb_is_finite(a) || (!arb_is_finite(b) && !chooses))) {
        _arb_vec_indeterminate(result, terms);
        return;
    }
    switch (node->operation) {
    case OP_RATIONAL: {
        fmpq_t rational;
        fmpq_init(rational);
        fmpq_set_mpq(rational, node->rational);
        _arb_vec_zero(result, terms);
        arb_set_fmpq(result, rational, precision);
        fmpq_clear(rational);
        break;
    }
    case OP_PI:
        _arb_vec_zero(result, terms);
        arb_const_pi(result, precision);
        break;
    case OP_X:
        _arb_vec_set(result, series->x, terms);
        break;
    case OP_Y:
        _arb_vec_set(result, series->y, terms);
        break;
    case OP_NEGATE:
        _arb_vec_neg(result, a, terms);
        break;
    case OP_ABS:
        step_abs(series, result, a);
        break;
    case OP_WHOLE_POWER:
        step_whole_power(series, result, a, node->exponent);
        break;
    case OP_CALL: {
        const slong used = node->has_x ? terms : 1;
        _arb_vec_zero(result, terms);
        if (function_has_steps(node->function))
            step_jump(series, node, result, a, b);
        else
            function_series(node->function)(result, a, series_length(a, used), used, precision);
        break;
    }
    case OP_ADD:
        _arb_vec_add(result, a, b, terms, precision);
        break;
    case OP_SUBTRACT:
        _arb_vec_sub(result, a, b, terms, precision);
        break;
    case OP_MULTIPLY:
        series_multiply(result, a, series_length(a, terms), b, series_length(b, terms), terms,
                        precision);
        break;
    case OP_DIVIDE:
        if (arb_contains_zero(b))
            _arb_vec_indeterminate(result, terms);
        else
            _arb_poly_div_series(result, a, series_length(a, terms), b, series_length(b, terms),
                                 terms, precision);
        break;
    case OP_POWER:
        step_power(series, result, a, b);
        break;
    case OP_MIN:
    case OP_MAX:
        step_extreme(series, result, node->operation == OP_MAX, a, b);
        break;
    case OP_COMPARE:
        step_jump(series, node, result, a, b);
        break;
    case OP_SELECT:
    case OP_TABLE:
        step_choice(series, node, result, a);
        break;
    case OP_ENTRY:
    case OP_FMA:
    case OP_COPYSIGN:
    case OP_LDEXP:
    case OP_LOGB:
    case OP_SIGNIFICAND:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
        _arb_vec_indeterminate(result, terms);
        break;
    }
}

void series_begin(Series *series, slong terms, slong precision) {
    series->terms = terms;
    series->precision = precision;
    _arb_vec_zero(series->x, series->capacity);
}

arb_srcptr series_expand(Series *series, const arb_t x, const arb_t scale, slong terms,
                         slong precision) {
    series_begin(series, terms, precision);
    arb_set(series->x, x);
    if (terms > 1 && scale != NULL)
        arb_set(series->x + 1, scale);
    else if (terms > 1)
        arb_one(series->x + 1);
    for (size_t i = 0; i < series->step_count; i++)
        series_step(series, series->steps[i]);
    return series_of(series, expr_root(series->expr));
}
