#include "calculus/enclose/evaluator.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "calculus/enclose/interval_ball.h"
#include "calculus/enclose/interval_call.h"
#include "calculus/enclose/jumps.h"
#include "calculus/enclose/series.h"
#include "calculus/functions/half_turns.h"

static void add_value(Evaluator *evaluator, mpfr_prec_t precision) {
    if (evaluator->expr->nodes[evaluator->count].has_x) {
        evaluator->varying = grow(evaluator->varying, evaluator->varying_count, sizeof(NodeId));
        evaluator->varying[evaluator->varying_count++] = evaluator->count;
    }
    evaluator->values = grow(evaluator->values, (size_t)evaluator->count, sizeof(NodeValue));
    NodeValue *value = &evaluator->values[evaluator->count++];
    value->is_rational = value->is_tied = false;
    interval_init(&value->enclosure, precision);
    mpq_init(value->rational);
}

void evaluator_init(Evaluator *evaluator, const Expr *expr) {
    *evaluator = (Evaluator){.expr = expr};
    while (evaluator->count < expr->count)
        add_value(evaluator, FIRST_PRECISION);
    interval_init(&evaluator->x, DBL_MANT_DIG);
    interval_init(&evaluator->y, DBL_MANT_DIG);
    evaluator_set_y(evaluator, 0, 0);
}

void evaluator_clear(Evaluator *evaluator) {
    for (NodeId id = 0; id < evaluator->count; id++) {
        interval_clear(&evaluator->values[id].enclosure);
        mpq_clear(evaluator->values[id].rational);
    }
    free(evaluator->values);
    free(evaluator->varying);
    interval_clear(&evaluator->x);
    interval_clear(&evaluator->y);
}

static const Interval *enclosure_of(const Evaluator *evaluator, NodeId id) {
    return &evaluator->values[id].enclosure;
}

NodeId evaluator_choice(const Evaluator *evaluator, const Node *node) {
    const Interval *first = enclosure_of(evaluator, node->operands[0]);
    if (!interval_is_point(first))
        return NO_NODE;
    if (node->operation == OP_SELECT)
        return node->operands[mpfr_zero_p(first->ends[LOW].value) ? 2 : 1];
    return table_value(evaluator->expr, node, mpfr_get_si(first->ends[LOW].value, MPFR_RNDZ));
}

/* The index is whole. Outside the table the value is NaN. */
static void look_up(const Evaluator *evaluator, const Node *node, Interval *result) {
    const Interval *index = enclosure_of(evaluator, node->operands[0]);
    const Node *entry = &evaluator->expr->nodes[node->operands[1]];
    result->kind = index->kind;
    if (index->kind != INTERVAL_NUMBER)
        return;
    const long first = mpfr_get_si(index->ends[LOW].value, MPFR_RNDZ);
    const long last = mpfr_get_si(index->ends[HIGH].value, MPFR_RNDZ);
    if (first < 0 || last >= entry->length) {
        result->kind = last < 0 || first >= entry->length ? INTERVAL_NAN : INTERVAL_UNKNOWN;
        return;
    }
    entry = table_entry(evaluator->expr, node, first);
    interval_set(result, enclosure_of(evaluator, entry->operands[0]));
    for (long i = first; i < last; i++) {
        entry = &evaluator->expr->nodes[entry->operands[1]];
        interval_include(result, enclosure_of(evaluator, entry->operands[0]));
    }
}

static void select_operand(const Evaluator *evaluator, const Node *node, Interval *result) {
    const NodeId chosen = evaluator_choice(evaluator, node);
    interval_set(result, enclosure_of(evaluator, chosen != NO_NODE ? chosen : node->operands[1]));
    if (chosen == NO_NODE)
        interval_include(result, enclosure_of(evaluator, node->operands[2]));
}

/* Of the NaNs, only an input has a sign. */
static void enclose_step(const Evaluator *evaluator, const Node *node, const Interval *x,
                         NodeValue *value) {
    const Node *operand = &evaluator->expr->nodes[node->operands[0]];
    const Interval *input = operand->operation == OP_Y ? &evaluator->y : x;
    if (input->kind == INTERVAL_NAN && node_is_variable(operand) && node_is_call(node, "signbit")) {
        const bool is_negative = mpfr_signbit(input->ends[LOW].value) != 0;
        interval_set_doubles(&value->enclosure, is_negative, is_negative);
        return;
    }
    value->is_tied =
        interval_step(&value->enclosure, node->function, enclosure_of(evaluator, node->operands[0]),
                      evaluator->takes_ties);
}

static void enclose_node(const Evaluator *evaluator, NodeId id, const Interval *x) {
    const Node *node = &evaluator->expr->nodes[id];
    NodeValue *value = &evaluator->values[id];
    Interval *result = &value->enclosure;
    value->is_tied = false;
    const Interval *operands[2] = {x, x};
    for (int i = 0; i < 2 && node->operands[i] != NO_NODE; i++)
        operands[i] = &evaluator->values[node->operands[i]].enclosure;
    switch (node->operation) {
    case OP_RATIONAL:
        if (node->is_minus_zero)
            interval_set_doubles(result, -0.0, -0.0);
        else
            interval_set_rational(result, node->rational);
        break;
    case OP_PI:
        interval_set_pi(result);
        break;
    case OP_X:
        interval_set(result, x);
        break;
    case OP_Y:
        interval_set(result, &evaluator->y);
        break;
    case OP_NEGATE:
        interval_negate(result, operands[0]);
        break;
    case OP_ABS:
        interval_abs(result, operands[0]);
        break;
    case OP_WHOLE_POWER:
        interval_whole_power(result, operands[0], (unsigned long)node->exponent);
        break;
    case OP_CALL:
        if (function_has_steps(node->function))
            enclose_step(evaluator, node, x, value);
        else
            interval_call(result, node->function, operands[0]);
        break;
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_POWER:
    case OP_MIN:
    case OP_MAX:
        interval_binary(result, node->operation, operands[0], operands[1]);
        break;
    case OP_COMPARE:
        value->is_tied =
            interval_relate(result, node->relation, interval_orders(operands[0], operands[1]),
                            evaluator->takes_ties);
        break;
    case OP_SELECT:
        select_operand(evaluator, node, result);
        break;
    case OP_TABLE:
        look_up(evaluator, node, result);
        break;
    case OP_ENTRY:
        break;
    case OP_FMA:
    case OP_COPYSIGN:
    case OP_LDEXP:
    case OP_LOGB:
    case OP_SIGNIFICAND:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
        UNREACHABLE("the expression is not simplified");
    }
}

/* base^(top/bottom), where the root is rational. */
static bool take_power(mpq_t result, const mpq_t base, long top, unsigned long bottom) {
    if (mpq_sgn(base) <= 0 || mpz_root(mpq_numref(result), mpq_numref(base), bottom) == 0 ||
        mpz_root(mpq_denref(result), mpq_denref(base), bottom) == 0)
        return false;
    if (top < 0)
        mpq_inv(result, result);
    const Node power = {.operation = OP_WHOLE_POWER, .exponent = (int32_t)labs(top)};
    return node_apply_exactly(&power, result, (mpq_srcptr[3]){result});
}

/* tan(pi u) is +-1 at the odd multiples of 1/4, where neither of its parts is rational. */
static bool take_tangent(const Evaluator *evaluator, const Node *node, mpq_t result) {
    const Node *sine = &evaluator->expr->nodes[node->operands[0]];
    const Node *cosine = &evaluator->expr->nodes[node->operands[1]];
    if (!node_is_call(sine, "sinpi") || !node_is_call(cosine, "cospi") ||
        sine->operands[0] != cosine->operands[0])
        return false;
    const NodeValue *angle = &evaluator->values[sine->operands[0]];
    if (!angle->is_rational || mpz_cmp_ui(mpq_denref(angle->rational), 4) != 0)
        return false;
    mpq_set_si(result, mpz_fdiv_ui(mpq_numref(angle->rational), 4) == 1 ? 1 : -1, 1);
    return true;
}

static bool compute_rational(const Evaluator *evaluator, NodeId id) {
    const Node *node = &evaluator->expr->nodes[id];
    NodeValue *value = &evaluator->values[id];
    if (node->operation == OP_RATIONAL) {
        mpq_set(value->rational, node->rational);
        return true;
    }
    if (node->operation == OP_SELECT || node->operation == OP_TABLE) {
        const NodeId chosen = evaluator_choice(evaluator, node);
        const bool is_rational = chosen != NO_NODE && evaluator->values[chosen].is_rational;
        if (is_rational)
            mpq_set(value->rational, evaluator->values[chosen].rational);
        return is_rational;
    }
    if (node->operation == OP_DIVIDE && take_tangent(evaluator, node, value->rational))
        return true;
    mpq_srcptr operands[3] = {NULL, NULL, NULL};
    for (int i = 0; i < 2 && node->operands[i] != NO_NODE; i++) {
        if (!evaluator->values[node->operands[i]].is_rational)
            return false;
        operands[i] = evaluator->values[node->operands[i]].rational;
    }
    if (operands[0] == NULL)
        return false;
    if (node_is_call(node, "sinpi") || node_is_call(node, "cospi"))
        return half_turn_exact(value->rational, operands[0], node_is_call(node, "cospi"));
    if (node_is_call(node, "sqrt") || node_is_call(node, "cbrt"))
        return take_power(value->rational, operands[0], 1, node_is_call(node, "sqrt") ? 2 : 3);
    if (node->operation == OP_POWER && operands[1] != NULL)
        return mpz_fits_sshort_p(mpq_numref(operands[1])) &&
               mpz_fits_sshort_p(mpq_denref(operands[1])) &&
               take_power(value->rational, operands[0], mpz_get_si(mpq_numref(operands[1])),
                          mpz_get_ui(mpq_denref(operands[1])));
    return node_apply_exactly(node, value->rational, operands);
}

static void make_exact(const Evaluator *evaluator, NodeId id) {
    NodeValue *value = &evaluator->values[id];
    mpfr_srcptr low = value->enclosure.ends[LOW].value;
    if (interval_is_point(&value->enclosure)) {
        value->is_rational = mpfr_zero_p(low) ||
                             (mpfr_regular_p(low) && labs(mpfr_get_exp(low)) < MAX_RATIONAL_BITS);
        if (value->is_rational)
            mpfr_get_q(value->rational, low);
    } else {
        value->is_rational = compute_rational(evaluator, id);
        if (value->is_rational)
            interval_set_rational(&value->enclosure, value->rational);
    }
}

static bool has_overflowed(const Evaluator *evaluator) {
    for (NodeId id = 0; id < evaluator->expr->count; id++) {
        const Interval *part = &evaluator->values[id].enclosure;
        for (int side = LOW; side <= HIGH && part->kind == INTERVAL_NUMBER; side++)
            if (part->ends[side].is_open && mpfr_inf_p(part->ends[side].value))
                return true;
    }
    return false;
}

static bool is_beyond_doubles(const Interval *value) {
    const int sign = interval_side(value, 0);
    return sign != 0 &&
           mpfr_cmp_si_2exp(value->ends[sign > 0 ? LOW : HIGH].value, sign, DBL_MAX_EXP) * sign > 0;
}

/* Parts such as exp(1e38) pass MPFR's exponent range, though the whole may not. Arb has no such
 * range. */
static void recover_from_overflow(const Evaluator *evaluator, Interval *result, const Interval *x) {

    const bool is_settled = interval_is_bounded(result) || interval_is_point(result) ||
                            result->kind == INTERVAL_NAN || is_beyond_doubles(result);
    if (is_settled || !interval_is_bounded(x) || !has_overflowed(evaluator))
        return;
    Series series;
    series_init(&series, evaluator->expr, 1);
    arb_t ball;
    arb_init(ball);
    interval_get_ball(ball, x);
    interval_get_ball(series.y, &evaluator->y);
    interval_set_ball(result, series_expand(&series, ball, NULL, 1, evaluator->precision));
    arb_clear(ball);
    series_clear(&series);
}

const Interval *evaluate(Evaluator *evaluator, const Interval *x, mpfr_prec_t precision) {
    const bool is_new_precision = precision != evaluator->precision;
    const bool is_point = interval_is_point(x) && interval_is_point(&evaluator->y);
    evaluator->precision = precision;
    if (is_new_precision) {
        /* These belong to the thread. */
        mpfr_set_emin(mpfr_get_emin_min());
        mpfr_set_emax(mpfr_get_emax_max());
    }
    const size_t count = is_new_precision ? (size_t)evaluator->count : evaluator->varying_count;
    for (size_t i = 0; i < count; i++) {
        const NodeId id = is_new_precision ? (NodeId)i : evaluator->varying[i];
        if (is_new_precision)
            interval_set_precision(&evaluator->values[id].enclosure, precision);
        enclose_node(evaluator, id, x);
        evaluator->values[id].is_rational = false;
        if (precision > FIRST_PRECISION)
            make_exact(evaluator, id);
    }
    Interval *result = &evaluator->values[expr_root(evaluator->expr)].enclosure;
    if (is_point)
        recover_from_overflow(evaluator, result, x);
    return result;
}

const Interval *evaluate_between(Evaluator *evaluator, double low, double high,
                                 mpfr_prec_t precision) {
    interval_set_doubles(&evaluator->x, low, high);
    return evaluate(evaluator, &evaluator->x, precision);
}

const Interval *evaluate_new_node(Evaluator *evaluator, NodeId id) {
    while (evaluator->count <= id) {
        add_value(evaluator, evaluator->precision);
        enclose_node(evaluator, evaluator->count - 1, &evaluator->x);
    }
    return enclosure_of(evaluator, id);
}

/* The constants are computed again both times, for they may have ties too. */
const Interval *evaluate_with_ties(Evaluator *evaluator, const Interval *x, mpfr_prec_t precision) {
    evaluator->precision = 0;
    evaluator->takes_ties = true;
    const Interval *value = evaluate(evaluator, x, precision);
    evaluator->takes_ties = false;
    evaluator->precision = 0;
    for (NodeId id = 0; id < evaluator->expr->count; id++)
        if (evaluator->values[id].is_tied)
            return value;
    return NULL;
}

const Interval *evaluate_inside(Evaluator *evaluator, const Interval *x) {
    const mpfr_prec_t precision = mpfr_get_prec(x->ends[LOW].value);
    const Interval *range = evaluate(evaluator, x, precision);
    if (range->kind != INTERVAL_UNKNOWN || interval_is_point(x))
        return range;
    Interval inside;
    interval_init(&inside, precision);
    interval_open(&inside, x);
    range = evaluate(evaluator, &inside, precision);
    interval_clear(&inside);
    return range;
}

void free_thread_caches(void) {
    flint_cleanup();
    mpfr_free_cache();
}
