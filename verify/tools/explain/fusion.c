#include "tools/explain/fusion.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"

/* A sum, seen as +-(first * second) +- rest. */
typedef struct {
    NodeId product; /* NO_NODE in an FMA, and for a term that is no product */
    NodeId factors[2];
    NodeId rest;
    bool negates_term;
    bool negates_rest;
} Addition;

/* A term that is no product has NO_NODE for its first factor. */
static Addition addition_of(const Expr *expr, NodeId sum, int side) {
    const Node *node = &expr->nodes[sum];
    if (node->operation == OP_FMA)
        return (Addition){
            NO_NODE, {node->operands[0], node->operands[1]}, node->operands[2], false, false};
    const NodeId term = node->operands[side];
    const Node *product = &expr->nodes[term];
    const bool subtracts = node->operation == OP_SUBTRACT;
    Addition addition = {NO_NODE,
                         {NO_NODE, term},
                         node->operands[1 - side],
                         subtracts && side == 1,
                         subtracts && side == 0};
    if (product->has_x && product->operation == OP_MULTIPLY) {
        addition.product = term;
        memcpy(addition.factors, product->operands, sizeof addition.factors);
    }
    return addition;
}

static NodeId negated_if(Expr *expr, bool negates, NodeId id) {
    return negates ? expr_unary(expr, OP_NEGATE, id) : id;
}

static NodeId add_addition(Expr *expr, Addition addition, bool fuses) {
    const NodeId *factors = addition.factors;
    if (fuses && factors[0] != NO_NODE) {
        const NodeId first = negated_if(expr, addition.negates_term, factors[0]);
        return expr_fma(expr, first, factors[1],
                        negated_if(expr, addition.negates_rest, addition.rest));
    }
    const NodeId term =
        factors[0] != NO_NODE ? expr_binary(expr, OP_MULTIPLY, factors[0], factors[1]) : factors[1];
    return addition.negates_rest ? expr_binary(expr, OP_SUBTRACT, term, addition.rest)
                                 : expr_binary(expr, addition.negates_term ? OP_SUBTRACT : OP_ADD,
                                               addition.rest, term);
}

static bool is_sum_of_steps(const FormulaTrace *trace, NodeId id) {
    return trace->expr.nodes[id].has_x && node_is_sum(&trace->expr.nodes[id]);
}

/* Of two products it takes the one with the larger share. Its product is NO_NODE if there is none.
 */
static Addition addition_to_fuse(const FormulaTrace *trace, NodeId id) {
    Addition best = {.product = NO_NODE};
    for (int side = 0; side < 2 && is_sum_of_steps(trace, id); side++) {
        const Addition addition = addition_of(&trace->expr, id, side);
        if (addition.product != NO_NODE &&
            (best.product == NO_NODE ||
             fabs(trace->nodes[addition.product].error) >= fabs(trace->nodes[best.product].error)))
            best = addition;
    }
    return best;
}

static NodeId *fuse_all(FormulaTrace *trace) {
    NodeId *map = allocate((size_t)trace->root + 1, sizeof(NodeId));
    for (NodeId id = 0; id <= trace->root; id++) {
        Addition addition = addition_to_fuse(trace, id);
        if (addition.product == NO_NODE) {
            map[id] = trace->expr.nodes[id].has_x
                          ? expr_copy_node(&trace->expr, &trace->expr.nodes[id], map)
                          : id;
            continue;
        }
        addition.rest = map[addition.rest];
        for (int i = 0; i < 2; i++)
            addition.factors[i] = map[addition.factors[i]];
        map[id] = add_addition(&trace->expr, addition, true);
    }
    return map;
}

void propose_fmas(Proposals *proposals, FormulaTrace *trace) {
    NodeId best = NO_NODE;
    double largest = 0;
    for (NodeId id = 0; id <= trace->root; id++) {
        const NodeId product = addition_to_fuse(trace, id).product;
        if (product != NO_NODE && trace->nodes[id].is_taken &&
            fabs(trace->nodes[product].error) > largest) {
            best = id;
            largest = fabs(trace->nodes[product].error);
        }
    }
    if (best == NO_NODE)
        return;
    const Addition addition = addition_to_fuse(trace, best);
    propose_rewrite(proposals, trace, ADVICE_FMA,
                    format_string("use an FMA at step %d, so that step %d is not rounded",
                                  trace->nodes[best].number, trace->nodes[addition.product].number),
                    trace_replace(trace, best, add_addition(&trace->expr, addition, true)));
    propose_rewrite(proposals, trace, ADVICE_FMA,
                    copy_string("use an FMA wherever a product is added"), fuse_all(trace));
}

/* Cody and Waite's way (1980): a first part of few bits has exact products with small whole
 * numbers. An FMA or a plain sum needs no such room, so there the first part has all bits. */
static NodeId add_in_two_parts(FormulaTrace *trace, Addition addition, bool fuses) {
    Expr *expr = &trace->expr;
    const NodeId constant = addition.factors[1];
    const int precision = trace->spec->numerics.arithmetic.precision;
    const int bits = fuses || addition.factors[0] == NO_NODE ? precision : precision / 2;
    int exponent;
    const double fraction = frexp(trace->nodes[constant].value, &exponent);
    const double high = ldexp(rint(ldexp(fraction, bits)), exponent - bits);
    addition.factors[1] = expr_double(expr, high);
    const double low = constant_to_double(
        expr, expr_binary(expr, OP_SUBTRACT, constant, addition.factors[1]), MPFR_RNDN);
    addition.rest = add_addition(expr, addition, fuses);
    addition.negates_rest = false;
    addition.negates_term ^= low < 0;
    addition.factors[1] = trace_add_constant(trace, fabs(low));
    return add_addition(expr, addition, fuses);
}

/* It is the constant with the largest share, of those that a cancelling sum adds. */
void propose_split_constant(Proposals *proposals, FormulaTrace *trace) {
    NodeId sum = NO_NODE;
    Addition best = {0};
    double largest = 0;
    for (NodeId id = 0; id <= trace->root; id++) {
        for (int side = 0;
             side < 2 && trace->nodes[id].is_taken && trace->nodes[id].cancelled_bits > 0; side++) {
            Addition addition = addition_of(&trace->expr, id, side);
            const NodeId first = addition.factors[0];
            if (first != NO_NODE && !trace->expr.nodes[first].has_x) {
                addition.factors[0] = addition.factors[1];
                addition.factors[1] = first;
            }
            const double share = fabs(trace->nodes[addition.factors[1]].error);
            if (!trace->expr.nodes[addition.factors[1]].has_x && share > largest) {
                sum = id;
                best = addition;
                largest = share;
            }
        }
    }
    for (int fuses = 0; fuses < 2 && sum != NO_NODE; fuses++)
        propose_rewrite(
            proposals, trace, ADVICE_SPLIT_CONSTANT,
            format_string("split the constant of step %d into a large and a small part%s",
                          trace->nodes[sum].number, fuses ? ", each with an FMA" : ""),
            trace_replace(trace, sum, add_in_two_parts(trace, best, fuses)));
}
