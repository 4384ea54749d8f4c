#include "evaluation/model/period.h"

#include "base/util/memory.h"

enum { LEAST_REPEATS = 16 };

/* In its argument; 0 for a function that has no rational one. rint has its ties to even. */
static unsigned long own_period(const Node *node) {
    if (node_is_call(node, "sinpi") || node_is_call(node, "cospi") || node_is_call(node, "rint"))
        return 2;
    return node_is_call(node, "floor") || node_is_call(node, "ceil");
}

void periods_init(Periods *periods, const Expr *expr) {
    *periods = (Periods){.expr = expr};
    for (NodeId id = 0; id < expr->count && periods->of == NULL; id++)
        if (expr->nodes[id].has_x && own_period(&expr->nodes[id]) > 0)
            periods->of = allocate((size_t)expr->count, sizeof(Period));
    for (NodeId id = 0; id < expr->count && periods->of != NULL; id++)
        mpq_inits(periods->of[id].slope, periods->of[id].period, NULL);
}

void periods_clear(Periods *periods) {
    for (NodeId id = 0; id < periods->expr->count && periods->of != NULL; id++)
        mpq_clears(periods->of[id].slope, periods->of[id].period, NULL);
    free(periods->of);
}

/* Raises the period to the least common multiple of both. */
static void extend_period(mpq_t period, const mpq_t other) {
    if (mpq_sgn(period) == 0) {
        mpq_set(period, other);
    } else if (mpq_sgn(other) != 0) {
        mpz_lcm(mpq_numref(period), mpq_numref(period), mpq_numref(other));
        mpz_gcd(mpq_denref(period), mpq_denref(period), mpq_denref(other));
    }
}

static bool find_slope(const Periods *periods, const Node *node, mpq_t slope) {
    const NodeId *operands = node->operands;
    mpq_srcptr slopes[3] = {periods->of[operands[0]].slope,
                            periods->of[operands[operands[1] != NO_NODE]].slope, NULL};
    if (node->operation == OP_MULTIPLY || node->operation == OP_DIVIDE) {
        const int side = periods->expr->nodes[operands[1]].has_x ? 0 : 1;
        const Node *factor = &periods->expr->nodes[operands[side]];
        if (factor->operation != OP_RATIONAL || (node->operation == OP_DIVIDE && side == 0))
            return false;
        slopes[side] = factor->rational;
    } else if (node->operation != OP_NEGATE && node->operation != OP_ADD &&
               node->operation != OP_SUBTRACT) {
        return false;
    }
    return node_apply_exactly(node, slope, slopes);
}

/* The zeros of sinpi have the sign of its argument, which therefore must not change. */
static bool find_own_period(const Periods *periods, const Evaluator *evaluator, const Node *node,
                            Period *found) {
    const Period *argument = &periods->of[node->operands[0]];
    mpq_t period;
    mpq_init(period);
    mpq_set_ui(period, own_period(node), 1);
    mpq_div(period, period, argument->slope);
    mpq_abs(period, period);
    extend_period(found->period, period);
    mpq_clear(period);
    if (function_has_steps(node->function))
        mpq_set(found->slope, argument->slope);
    return interval_side(&evaluator->values[node->operands[0]].enclosure, 0) != 0;
}

void periods_find(Periods *periods, const Evaluator *evaluator) {
    for (NodeId id = 0; id < periods->expr->count && periods->of != NULL; id++) {
        const Node *node = &periods->expr->nodes[id];
        Period *found = &periods->of[id];
        mpq_set_ui(found->slope, node->operation == OP_X, 1);
        mpq_set_ui(found->period, 0, 1);
        found->is_known = true;
        bool has_slope = false;
        for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++) {
            const Period *operand = &periods->of[node->operands[i]];
            found->is_known &= operand->is_known;
            has_slope |= mpq_sgn(operand->slope) != 0;
            extend_period(found->period, operand->period);
        }
        if (found->is_known && has_slope)
            found->is_known = own_period(node) > 0
                                  ? find_own_period(periods, evaluator, node, found)
                                  : find_slope(periods, node, found->slope);
    }
}

/* Counts the inputs of the repeating part; 0 if there is none, or if it is too long. */
static size_t inputs_in_period(const Periods *periods, NodeId id, Block block) {
    if (periods->of == NULL || !periods->of[id].is_known)
        return 0;
    mpq_t inputs;
    mpq_init(inputs);
    mpq_set_d(inputs, block.spacing);
    mpq_div(inputs, periods->of[id].period, inputs);
    const size_t count =
        mpz_cmp_ui(mpq_numref(inputs), MAX_CYCLE_LENGTH) <= 0 ? mpz_get_ui(mpq_numref(inputs)) : 0;
    mpq_clear(inputs);
    return count;
}

size_t cycle_length(const Periods *periods, NodeId id, Block block) {
    const size_t length = inputs_in_period(periods, id, block);
    return length > 0 && mpq_sgn(periods->of[id].slope) == 0 &&
                   (Ordinal)length * LEAST_REPEATS <= block.size
               ? length
               : 0;
}

/* Its value at the start, plus slope (x - start). */
static NodeId line_of(Expr *into, const Periods *periods, NodeId id, Block block) {
    const NodeId start = expr_double(into, block.start);
    const NodeId value = expr_substitute(into, periods->expr, id, start);
    if (mpq_sgn(periods->of[id].slope) == 0)
        return value;
    const NodeId slope = expr_rational(into, periods->of[id].slope);
    const NodeId offset =
        expr_binary(into, OP_SUBTRACT, value, expr_binary(into, OP_MULTIPLY, slope, start));
    return expr_binary(into, OP_ADD, offset,
                       expr_binary(into, OP_MULTIPLY, slope, expr_leaf(into, OP_X)));
}

Expr settle_periods(const Periods *periods, Block block) {
    const Expr *source = periods->expr;
    Expr work = {0};
    NodeId *map = allocate((size_t)source->count, sizeof(NodeId));
    for (NodeId id = 0; id < source->count; id++)
        map[id] = inputs_in_period(periods, id, block) == 1
                      ? line_of(&work, periods, id, block)
                      : expr_copy_node(&work, &source->nodes[id], map);
    const NodeId root = map[expr_root(source)];
    free(map);
    return expr_finish(&work, root);
}
