#include "tools/explain/forms.h"

#include "base/number/numerals.h"
#include "base/util/memory.h"
#include "tools/explain/polynomials.h"

enum { MOST_SUMMANDS = 32, NEWTON_STEPS = 200 };

typedef struct {
    NodeId nodes[MOST_SUMMANDS];
    int signs[MOST_SUMMANDS]; /* 0 for one that has cancelled */
    int count;
    bool has_cancelled;
} Summands;

/* Nesting counts against the room, so a deep sum stays one summand. */
static void gather_summands(Summands *summands, const Expr *expr, NodeId id, int sign, int room) {
    const Node *node = &expr->nodes[id];
    if (node->has_x && node->operation == OP_NEGATE) {
        gather_summands(summands, expr, node->operands[0], -sign, room);
    } else if (node->has_x && (node->operation == OP_ADD || node->operation == OP_SUBTRACT) &&
               room > 1) {
        gather_summands(summands, expr, node->operands[0], sign, room / 2);
        gather_summands(summands, expr, node->operands[1], node->operation == OP_ADD ? sign : -sign,
                        room / 2);
    } else {
        int i = 0;
        while (i < summands->count && (summands->nodes[i] != id || summands->signs[i] != -sign))
            i++;
        summands->has_cancelled |= i < summands->count;
        summands->nodes[i] = id;
        summands->signs[i] = i < summands->count ? 0 : sign;
        summands->count += i == summands->count;
    }
}

/* Returns the sum without the summands that it both adds and subtracts. */
static NodeId without_opposites(Expr *expr, NodeId sum) {
    Summands summands = {0};
    gather_summands(&summands, expr, sum, 1, MOST_SUMMANDS);
    if (!summands.has_cancelled)
        return sum;
    NodeId rest = NO_NODE;
    for (int i = 0; i < summands.count; i++) {
        const NodeId node = summands.nodes[i];
        if (summands.signs[i] != 0)
            rest = rest != NO_NODE
                       ? expr_binary(expr, summands.signs[i] > 0 ? OP_ADD : OP_SUBTRACT, rest, node)
                   : summands.signs[i] > 0 ? node
                                           : expr_unary(expr, OP_NEGATE, node);
    }
    return rest != NO_NODE ? rest : expr_integer(expr, 0);
}

/* Returns a new numerator with what cancels taken out. */
static NodeId tidied(FormulaTrace *trace, NodeId id) {
    id = without_opposites(&trace->expr, id);
    if (!trace->expr.nodes[id].has_x || !node_is_sum(&trace->expr.nodes[id]))
        return id;
    Polynomials polynomials = find_polynomials(&trace->expr, id, false);
    const Polynomial *own = &polynomials.all[id];
    id = own->variable != id ? add_horner(trace, own->coefficients, own->variable) : id;
    polynomials_clear(&polynomials);
    return id;
}

static NodeId product_of(Expr *expr, NodeId a, NodeId b) {
    return node_equals(&expr->nodes[a], 1, 1)   ? b
           : node_equals(&expr->nodes[b], 1, 1) ? a
                                                : expr_binary(expr, OP_MULTIPLY, a, b);
}

static NodeId square_of(Expr *expr, NodeId id) {
    const Node node = expr->nodes[id];
    return node_is_call(&node, "sqrt")   ? node.operands[0]
           : node.operation == OP_NEGATE ? square_of(expr, node.operands[0])
                                         : expr_binary(expr, OP_MULTIPLY, id, id);
}

/* Returns the number whose square it is as written, or NO_NODE. */
static NodeId root_of(Expr *expr, NodeId id) {
    const Node node = expr->nodes[id];
    if (node.operation == OP_MULTIPLY && node.operands[0] == node.operands[1])
        return node.operands[0];
    const double root = node.operation == OP_RATIONAL ? sqrt(mpq_get_d(node.rational)) : NAN;
    const NodeId guess = isfinite(root) ? expr_double(expr, root) : NO_NODE;
    return guess != NO_NODE && square_of(expr, guess) == id ? guess : NO_NODE;
}

static void propose_form(Proposals *proposals, FormulaTrace *trace, NodeId sum, const char *way,
                         NodeId fresh) {
    propose_rewrite(proposals, trace, ADVICE_FORM,
                    format_string("rewrite step %d %s", trace->nodes[sum].number, way),
                    trace_replace(trace, sum, fresh));
}

/* a - b is (a^2 - b^2)/(a + b), whose squares undo a root. Where the other term has its other sign,
 * it is the new form that cancels, so a second proposal chooses between the two. */
static void propose_conjugate(Proposals *proposals, FormulaTrace *trace, NodeId sum) {
    Expr *expr = &trace->expr;
    const Node node = expr->nodes[sum];
    const NodeId a = node.operands[0];
    const NodeId b = node.operands[1];
    const bool is_first_root = node_is_call(&expr->nodes[a], "sqrt");
    if (!is_first_root && !node_is_call(&expr->nodes[b], "sqrt"))
        return;
    const NodeId first_square = square_of(expr, a);
    const NodeId numerator =
        tidied(trace, expr_binary(expr, OP_SUBTRACT, first_square, square_of(expr, b)));
    const NodeId quotient =
        expr_binary(expr, OP_DIVIDE, numerator,
                    expr_binary(expr, node.operation == OP_ADD ? OP_SUBTRACT : OP_ADD, a, b));
    const char *way = "by a - b = (a^2 - b^2)/(a + b)";
    propose_form(proposals, trace, sum, way, quotient);
    const NodeId other = is_first_root ? b : a;
    if (!expr->nodes[other].has_x || node_is_call(&expr->nodes[other], "sqrt"))
        return;
    const NodeId cancels = expr_compare(expr, trace->nodes[other].value < 0 ? IS_BELOW : IS_ABOVE,
                                        other, expr_integer(expr, 0));
    propose_form(proposals, trace, sum, way, expr_select(expr, cancels, quotient, sum));
}

static void propose_common_denominator(Proposals *proposals, FormulaTrace *trace, NodeId sum) {
    Expr *expr = &trace->expr;
    const Node node = expr->nodes[sum];
    const NodeId one = expr_integer(expr, 1);
    NodeId tops[2];
    NodeId bottoms[2];
    for (int side = 0; side < 2; side++) {
        const Node *term = &expr->nodes[node.operands[side]];
        const bool is_quotient =
            term->operation == OP_DIVIDE && expr->nodes[term->operands[1]].has_x;
        tops[side] = is_quotient ? term->operands[0] : node.operands[side];
        bottoms[side] = is_quotient ? term->operands[1] : one;
    }
    if (bottoms[0] == one && bottoms[1] == one)
        return;
    const bool is_shared = bottoms[0] == bottoms[1];
    const NodeId first = product_of(expr, tops[0], is_shared ? one : bottoms[1]);
    const NodeId second = product_of(expr, tops[1], is_shared ? one : bottoms[0]);
    const NodeId numerator = tidied(trace, expr_binary(expr, node.operation, first, second));
    propose_form(proposals, trace, sum, "over one denominator",
                 expr_binary(expr, OP_DIVIDE, numerator,
                             product_of(expr, bottoms[0], is_shared ? one : bottoms[1])));
}

static void propose_factors(Proposals *proposals, FormulaTrace *trace, NodeId sum) {
    Expr *expr = &trace->expr;
    const Node node = expr->nodes[sum];
    const NodeId a = root_of(expr, node.operands[0]);
    const NodeId b = root_of(expr, node.operands[1]);
    if (node.operation != OP_SUBTRACT || a == NO_NODE || b == NO_NODE)
        return;
    const NodeId difference = tidied(trace, expr_binary(expr, OP_SUBTRACT, a, b));
    propose_form(proposals, trace, sum, "by a^2 - b^2 = (a - b)(a + b)",
                 product_of(expr, difference, tidied(trace, expr_binary(expr, OP_ADD, a, b))));
}

void propose_forms_of_sum(Proposals *proposals, FormulaTrace *trace, NodeId sum) {
    if (trace->expr.nodes[sum].operation == OP_FMA)
        return;
    propose_form(proposals, trace, sum, "without what it adds and takes away again",
                 without_opposites(&trace->expr, sum));
    propose_factors(proposals, trace, sum);
    propose_conjugate(proposals, trace, sum);
    propose_common_denominator(proposals, trace, sum);
}

/* Returns the zero that Newton's method finds from a start, or NaN. A multiple zero takes it many
 * steps. */
static double find_zero_near(const arb_poly_t coefficients, double start) {
    arb_ptr x = _arb_vec_init(3);
    arb_ptr step = x + 1;
    arb_set_d(x, start);
    for (int i = 0; i < NEWTON_STEPS; i++) {
        arb_poly_evaluate2(step, x + 2, coefficients, x, POLYNOMIAL_PRECISION);
        if (arb_contains_zero(step))
            break;
        arb_div(step, step, x + 2, POLYNOMIAL_PRECISION);
        arb_sub(x, x, step, POLYNOMIAL_PRECISION);
        arb_get_mid_arb(x, x);
    }
    const double zero = ball_to_double(x);
    const bool has_settled = fabs(ball_to_double(step)) <= DBL_EPSILON * fabs(zero);
    _arb_vec_clear(x, 3);
    return has_settled ? zero : NAN;
}

/* The centre is written exactly, so that the subtraction is the one that the coefficients expect.
 */
static void propose_centre(Proposals *proposals, FormulaTrace *trace, const Polynomial *polynomial,
                           double place) {
    const NumberType *type = &trace->spec->numerics.arithmetic;
    const double centre = type_round(type, place, ROUND_NEAREST).value;
    if (!isfinite(place) || !isnormal(centre))
        return;
    arb_t shift;
    arb_poly_t shifted;
    arb_init(shift);
    arb_poly_init(shifted);
    arb_set_d(shift, centre);
    arb_poly_taylor_shift(shifted, polynomial->coefficients, shift, POLYNOMIAL_PRECISION);
    const NodeId variable =
        expr_binary(&trace->expr, centre < 0 ? OP_ADD : OP_SUBTRACT, polynomial->variable,
                    expr_double(&trace->expr, fabs(centre)));
    char *way = format_string("as a polynomial around %s", decimal_value(type, centre).text);
    propose_form(proposals, trace, polynomial->node, way, add_horner(trace, shifted, variable));
    free(way);
    arb_poly_clear(shifted);
    arb_clear(shift);
}

void propose_forms_of_polynomial(Proposals *proposals, FormulaTrace *trace) {
    Polynomials polynomials = find_polynomials(&trace->expr, trace->root, false);
    const Polynomial *worst = NULL;
    double largest = 0;
    for (const Polynomial *own = polynomials.all; own < polynomials.all + polynomials.count;
         own++) {
        if (!own->is_whole || own->variable == own->node || !trace->nodes[own->node].is_taken)
            continue;
        const double error =
            trace_error_before(trace, own->node) - trace_error_before(trace, own->variable);
        worst = error > largest ? own : worst;
        largest = greater(largest, error);
    }
    if (worst != NULL) {
        const Span *interval = &trace->spec->interval;
        propose_form(proposals, trace, worst->node, "with its terms collected, by Horner's rule",
                     add_horner(trace, worst->coefficients, worst->variable));
        propose_centre(proposals, trace, worst,
                       find_zero_near(worst->coefficients, trace->nodes[worst->variable].value));
        if (trace->expr.nodes[worst->variable].operation == OP_X)
            propose_centre(proposals, trace, worst,
                           interval->values[LOW] / 2 + interval->values[HIGH] / 2);
    }
    polynomials_clear(&polynomials);
}
