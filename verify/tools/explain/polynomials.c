#include "tools/explain/polynomials.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"

bool has_power(const arb_poly_t coefficients, slong power) {
    return power < arb_poly_length(coefficients) &&
           !arb_contains_zero(coefficients->coeffs + power);
}

/* Returns the variable that all operands with x have, or NO_NODE if the node is no polynomial. */
static NodeId common_variable(const Polynomial *all, const Expr *expr, const Node *node) {
    const bool keeps_polynomials = node->operation == OP_DIVIDE
                                       ? !expr->nodes[node->operands[1]].has_x
                                       : node_form(node) == FORM_POLYNOMIAL;
    NodeId variable = NO_NODE;
    for (int i = 0; keeps_polynomials && i < 3 && node->operands[i] != NO_NODE; i++) {
        const NodeId own = all[node->operands[i]].variable;
        if (own != NO_NODE && variable != NO_NODE && own != variable)
            return NO_NODE;
        variable = own != NO_NODE ? own : variable;
    }
    return variable;
}

static void combine(arb_poly_t result, Polynomial *all, const Expr *expr, const Node *node) {
    const slong precision = POLYNOMIAL_PRECISION;
    arb_poly_struct *operands[3] = {NULL, NULL, NULL};
    arb_t constant;
    arb_init(constant);
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++) {
        operands[i] = all[node->operands[i]].coefficients;
        if (expr->nodes[node->operands[i]].has_x)
            continue;
        constant_to_ball(constant, expr, node->operands[i], precision);
        arb_poly_set_coeff_arb(operands[i], 0, constant);
    }
    if (node->operation == OP_NEGATE)
        arb_poly_neg(result, operands[0]);
    else if (node->operation == OP_DIVIDE)
        arb_poly_scalar_div(result, operands[0], constant, precision);
    else if (node->operation == OP_WHOLE_POWER)
        arb_poly_pow_ui(result, operands[0], (ulong)node->exponent, precision);
    else if (node->operation == OP_ADD || node->operation == OP_SUBTRACT)
        (node->operation == OP_ADD ? arb_poly_add : arb_poly_sub)(result, operands[0], operands[1],
                                                                  precision);
    else
        arb_poly_mul(result, operands[0], operands[1], precision);
    if (node->operation == OP_FMA)
        arb_poly_add(result, result, operands[2], precision);
    arb_clear(constant);
}

Polynomials find_polynomials(const Expr *expr, NodeId root, bool keeps_shifts) {
    const Polynomials found = {allocate((size_t)root + 1, sizeof(Polynomial)), root + 1};
    bool *needed = expr_needed(expr, root);
    int *uses = allocate((size_t)root + 1, sizeof(int));
    for (NodeId id = 0; id <= root; id++)
        for (int i = 0; needed[id] && i < 3 && expr->nodes[id].operands[i] != NO_NODE; i++)
            uses[expr->nodes[id].operands[i]]++;
    for (NodeId id = 0; id <= root; id++) {
        const Node *node = &expr->nodes[id];
        Polynomial *own = &found.all[id];
        *own = (Polynomial){id, NO_NODE, .is_whole = id == root};
        arb_poly_init(own->coefficients);
        if (!needed[id] || !node->has_x)
            continue;
        own->variable = common_variable(found.all, expr, node);
        if (own->variable != NO_NODE)
            combine(own->coefficients, found.all, expr, node);
        const slong degree = arb_poly_degree(own->coefficients);
        const bool is_shift = keeps_shifts && uses[id] > 1 && degree == 1;
        if (own->variable == NO_NODE || is_shift || degree > HIGHEST_DEGREE) {
            own->variable = id;
            arb_poly_zero(own->coefficients);
            arb_poly_set_coeff_si(own->coefficients, 1, 1);
        }
        for (int i = 0; own->variable == id && i < 3 && node->operands[i] != NO_NODE; i++)
            found.all[node->operands[i]].is_whole = expr->nodes[node->operands[i]].has_x;
    }
    free(uses);
    free(needed);
    return found;
}

void polynomials_clear(Polynomials *polynomials) {
    for (NodeId id = 0; id < polynomials->count; id++)
        arb_poly_clear(polynomials->all[id].coefficients);
    free(polynomials->all);
}

static NodeId times_power(Expr *expr, NodeId factor, NodeId variable, slong power) {
    const NodeId raised = power == 2 ? expr_binary(expr, OP_MULTIPLY, variable, variable)
                                     : expr_whole_power(expr, variable, (int32_t)power);
    return power == 0                                ? factor
           : node_equals(&expr->nodes[factor], 1, 1) ? raised
           : expr->nodes[factor].has_x ? expr_binary(expr, OP_MULTIPLY, raised, factor)
                                       : expr_binary(expr, OP_MULTIPLY, factor, raised);
}

NodeId add_horner(FormulaTrace *trace, const arb_poly_t coefficients, NodeId variable) {
    Expr *expr = &trace->expr;
    NodeId sum = NO_NODE;
    slong last = 0;
    for (slong power = arb_poly_degree(coefficients); power >= 0; power--) {
        if (!has_power(coefficients, power))
            continue;
        const NodeId term = trace_add_constant(trace, ball_to_double(coefficients->coeffs + power));
        const bool subtracts = sum != NO_NODE && expr->nodes[sum].operation == OP_RATIONAL &&
                               mpq_sgn(expr->nodes[sum].rational) < 0;
        if (subtracts)
            sum = expr_unary(expr, OP_NEGATE, sum);
        sum = sum == NO_NODE ? term
                             : expr_binary(expr, subtracts ? OP_SUBTRACT : OP_ADD, term,
                                           times_power(expr, sum, variable, last - power));
        last = power;
    }
    return sum != NO_NODE ? times_power(expr, sum, variable, last) : expr_integer(expr, 0);
}
