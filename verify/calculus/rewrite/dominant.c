/* Each rule is an identity of real numbers. Whether a part is small or large only chooses among
 * them. A node is taken apart only after its operands are known to be finite. */
#include "calculus/rewrite/dominant.h"

#include "base/util/memory.h"
#include "calculus/rewrite/terms.h"

enum { MOST_NODES = 200, MOST_STEPS = 600, MOST_DEPTH = 100, MOST_EXPANDED_POWER = 4 };

#define SMALL 0.125
#define LARGE 2.0

typedef struct {
    Terms terms;
    Sum *forms; /* of the nodes that have been taken apart */
    NodeId *nodes;
    size_t count;
    int depth;
    NodeId nan_part; /* one that is NaN throughout, or NO_NODE */
} Rewriter;

static Sum form_of(Rewriter *rewriter, NodeId id);

static Sum number(Terms *terms, long numerator, unsigned long denominator) {
    return sum_of_number(terms, number_of(terms, numerator, denominator));
}

static Sum scaled(Terms *terms, Sum sum, long numerator, unsigned long denominator) {
    return sum_multiply(terms, sum, number(terms, numerator, denominator));
}

static Sum call(Terms *terms, const char *function, Sum argument) {
    return sum_of_node(terms, expr_call(&terms->expr, function, sum_write(terms, &argument)));
}

static Sum one_plus(Terms *terms, Sum sum) {
    return sum_add(terms, number(terms, 1, 1), sum);
}

static bool is_small(Terms *terms, Sum sum) {
    const Interval *value = terms_enclose(terms, sum_write(terms, &sum));
    return interval_side(value, SMALL) < 0 && interval_side(value, -SMALL) > 0;
}

/* +1 above LARGE, -1 below its negative, and else 0. */
static int side_if_large(Terms *terms, Sum sum) {
    const Interval *value = terms_enclose(terms, sum_write(terms, &sum));
    return (interval_side(value, LARGE) > 0) - (interval_side(value, -LARGE) < 0);
}

/* As lead (1 + rest), where the rest is small or 0. False for a sum of 0. */
static bool factor(Terms *terms, Sum sum, Term *lead, Sum *rest) {
    if (sum_split(terms, &sum, lead, rest) && is_small(terms, *rest))
        return true;
    sum = sum_collapse(terms, sum);
    *lead = sum.terms[0];
    rest->count = 0;
    return sum.count > 0;
}

/* A positive sum as one atom, to a whole power. */
static Sum atom_to(Terms *terms, Sum sum, long power) {
    sum = sum_of_node(terms, sum_write(terms, &sum));
    terms->has_failed |=
        sum.count == 0 || !term_raise(terms, sum.terms, number_of(terms, power, 1));
    return sum;
}

/* (1 + d)^power for a small d. The commonest two have a remainder that does not cancel:
 * 1/(1 + d) = 1 - d + d^2/(1 + d), and sqrt(1 + d) = 1 + d/2 - d^2/(2 (1 + sqrt(1 + d))^2). */
static Sum near_one_to(Terms *terms, Sum d, Number power) {
    if (d.count == 0)
        return number(terms, 1, 1);
    const Sum single = sum_collapse(terms, d);
    const Sum exponent = sum_of_number(terms, power);
    const bool is_inverse = power == number_of(terms, -1, 1);
    if (!is_inverse && power != number_of(terms, 1, 2))
        return one_plus(terms, call(terms, "expm1",
                                    sum_multiply(terms, exponent, call(terms, "log1p", single))));
    const Sum divisor =
        is_inverse
            ? atom_to(terms, one_plus(terms, d), -1)
            : scaled(terms,
                     atom_to(terms, one_plus(terms, call(terms, "sqrt", one_plus(terms, d))), -2),
                     -1, 2);
    const Sum remainder = sum_multiply(terms, sum_multiply(terms, single, single), divisor);
    return sum_add(terms, one_plus(terms, sum_multiply(terms, exponent, d)), remainder);
}

/* This and the rules below are false if they do not apply. */
static bool raise_sum(Terms *terms, Sum base, Number power, Sum *result) {
    Term lead;
    Sum rest;
    if (!factor(terms, base, &lead, &rest) || !term_raise(terms, &lead, power))
        return false;
    *result = sum_multiply(terms, sum_of_term(lead), near_one_to(terms, rest, power));
    return true;
}

static bool divide(Terms *terms, Sum a, Sum b, Sum *result) {
    if (!raise_sum(terms, b, number_of(terms, -1, 1), result))
        return false;
    *result = sum_multiply(terms, a, *result);
    return true;
}

/* exp(c m) = exp(m)^c, and exp undoes a logarithm. */
static Sum exp_of_term(Rewriter *rewriter, Term term) {
    Terms *terms = &rewriter->terms;
    const Number power = term.coefficient;
    term.coefficient = number_of(terms, 1, 1);
    const Sum unit = sum_of_term(term);
    const NodeId exponent = sum_write(terms, &unit);
    const Node node = terms->expr.nodes[exponent];
    Sum result;
    if (node_is_call(&node, "log") &&
        raise_sum(terms, form_of(rewriter, node.operands[0]), power, &result))
        return result;
    result = call(terms, "exp", unit);
    result.terms[0].factors[0].power = power;
    return result;
}

static Sum exp_of(Rewriter *rewriter, Sum u) {
    Terms *terms = &rewriter->terms;
    Sum product = number(terms, 1, 1);
    Sum small = {0};
    for (const Term *term = u.terms; term < u.terms + u.count; term++) {
        if (is_small(terms, sum_of_term(*term)))
            small.terms[small.count++] = *term;
        else
            product = sum_multiply(terms, product, exp_of_term(rewriter, *term));
    }
    return small.count == 0
               ? product
               : sum_multiply(terms, product,
                              one_plus(terms, call(terms, "expm1", sum_collapse(terms, small))));
}

static bool log_of(Rewriter *rewriter, Sum u, Sum *result) {
    Terms *terms = &rewriter->terms;
    Term lead;
    Sum rest;
    if (!factor(terms, u, &lead, &rest) || mpq_sgn(number_value(terms, lead.coefficient)) < 0)
        return false;
    *result = lead.coefficient == number_of(terms, 1, 1)
                  ? (Sum){0}
                  : call(terms, "log", sum_of_number(terms, lead.coefficient));
    for (const Factor *part = lead.factors; part < lead.factors + lead.count; part++) {
        if (interval_side(terms_enclose(terms, part->atom), 0) <= 0)
            return false;
        const Node atom = terms->expr.nodes[part->atom];
        const Sum logarithm = node_is_call(&atom, "exp")
                                  ? form_of(rewriter, atom.operands[0])
                                  : sum_of_node(terms, expr_call(&terms->expr, "log", part->atom));
        *result = sum_add(terms, *result,
                          sum_multiply(terms, logarithm, sum_of_number(terms, part->power)));
    }
    if (rest.count > 0)
        *result = sum_add(terms, *result, call(terms, "log1p", sum_collapse(terms, rest)));
    return true;
}

static bool rewrite_large(Rewriter *rewriter, const Node *node, Sum u, int side, Sum *result) {
    Terms *terms = &rewriter->terms;
    const Sum minus_u = scaled(terms, u, -1, 1);
    const bool is_erf = node_is_call(node, "erf");
    if (is_erf || node_is_call(node, "erfc")) {
        const Sum tail = sum_multiply(terms, call(terms, "erfcx", side > 0 ? u : minus_u),
                                      exp_of(rewriter, sum_multiply(terms, u, minus_u)));
        const Sum rest = scaled(terms, tail, is_erf ? -side : side, 1);
        *result = sum_add(terms, number(terms, is_erf ? side : 1 - side, 1), rest);
    } else if (node_is_call(node, "atan") && divide(terms, number(terms, 1, 1), u, result)) {
        const Sum quarter =
            scaled(terms, sum_of_node(terms, expr_leaf(&terms->expr, OP_PI)), side, 2);
        *result = sum_add(terms, quarter,
                          scaled(terms, call(terms, "atan", sum_collapse(terms, *result)), -1, 1));
    } else if (node_is_call(node, "atanpi") && divide(terms, number(terms, 1, 1), u, result)) {
        const Sum rest = call(terms, "atanpi", sum_collapse(terms, *result));
        *result = sum_add(terms, number(terms, side, 2), scaled(terms, rest, -1, 1));
    } else if (node_is_call(node, "sinh") || node_is_call(node, "cosh")) {
        const Sum other =
            scaled(terms, exp_of(rewriter, minus_u), node_is_call(node, "sinh") ? -1 : 1, 1);
        *result = scaled(terms, sum_add(terms, exp_of(rewriter, u), other), 1, 2);
    } else if (node_is_call(node, "tanh")) {
        const Sum growth = exp_of(rewriter, scaled(terms, u, 2, 1));
        return divide(terms, sum_add(terms, growth, number(terms, -1, 1)), one_plus(terms, growth),
                      result);
    } else {
        return false;
    }
    return true;
}

static bool rewrite_small(Terms *terms, const Node *node, Sum u, Sum *result) {
    static const char *const halves[][2] = {{"cos", "sin"}, {"cospi", "sinpi"}, {"cosh", "sinh"}};
    for (size_t i = 0; i < COUNT_OF(halves); i++) {
        if (!node_is_call(node, halves[i][0]))
            continue;
        const Sum sine = call(terms, halves[i][1], scaled(terms, u, 1, 2));
        *result = one_plus(terms, scaled(terms, sum_multiply(terms, sine, sine),
                                         node_is_call(node, "cosh") ? 2 : -2, 1));
        return true;
    }
    if (node_is_call(node, "acospi")) {
        *result =
            sum_add(terms, number(terms, 1, 2), scaled(terms, call(terms, "asinpi", u), -1, 1));
        return true;
    }
    if (node_is_call(node, "erfc"))
        *result = one_plus(terms, scaled(terms, call(terms, "erf", u), -1, 1));
    return node_is_call(node, "erfc");
}

/* An exponential and its inverse. The base 0 stands for e, and the shift is taken from the power.
 */
static const struct {
    const char *power;
    const char *logarithm;
    long base;
    long shift;
} exponentials[] = {{"exp", "log", 0, 0},       {"exp2", "log2", 2, 0},
                    {"exp10", "log10", 10, 0},  {"expm1", "log1p", 0, 1},
                    {"exp2m1", "log2p1", 2, 1}, {"exp10m1", "log10p1", 10, 1}};

static Sum log_of_base(Terms *terms, long base) {
    return base > 0 ? call(terms, "log", number(terms, base, 1)) : number(terms, 1, 1);
}

static bool rewrite_call(Rewriter *rewriter, const Node *node, Sum u, Sum *result) {
    Terms *terms = &rewriter->terms;
    for (size_t i = 0; i < COUNT_OF(exponentials); i++) {
        const long base = exponentials[i].base;
        const long shift = exponentials[i].shift;
        if (node_is_call(node, exponentials[i].power)) {
            const Sum power = exp_of(rewriter, sum_multiply(terms, u, log_of_base(terms, base)));
            *result = sum_add(terms, power, number(terms, -shift, 1));
            return true;
        }
        if (node_is_call(node, exponentials[i].logarithm)) {
            const Sum divisor = log_of_base(terms, base);
            return log_of(rewriter, shift != 0 ? one_plus(terms, u) : u, result) &&
                   divide(terms, *result, divisor, result);
        }
    }
    if (node_is_call(node, "sqrt") || node_is_call(node, "cbrt"))
        return raise_sum(terms, u, number_of(terms, 1, node_is_call(node, "sqrt") ? 2 : 3), result);
    const int side = side_if_large(terms, u);
    return side != 0 ? rewrite_large(rewriter, node, u, side, result)
                     : is_small(terms, u) && rewrite_small(terms, node, u, result);
}

static bool rewrite_power(Rewriter *rewriter, const Node *node, Sum a, Sum b, Sum *result) {
    Terms *terms = &rewriter->terms;
    if (node->operation == OP_WHOLE_POWER && node->exponent <= MOST_EXPANDED_POWER) {
        *result = a;
        for (int32_t power = 1; power < node->exponent; power++)
            *result = sum_multiply(terms, *result, a);
        return true;
    }
    if (node->operation == OP_WHOLE_POWER)
        return raise_sum(terms, a, number_of(terms, node->exponent, 1), result);
    if (b.count == 1 && b.terms[0].count == 0)
        return raise_sum(terms, a, b.terms[0].coefficient, result);
    if (!log_of(rewriter, a, result))
        return false;
    *result = exp_of(rewriter, sum_multiply(terms, *result, b));
    return true;
}

static bool rewrite(Rewriter *rewriter, const Node *node, Sum a, Sum b, Sum *result) {
    Terms *terms = &rewriter->terms;
    const Operation operation = node->operation;
    if (operation == OP_NEGATE)
        *result = scaled(terms, a, -1, 1);
    else if (operation == OP_ADD || operation == OP_SUBTRACT)
        *result = sum_add(terms, a, scaled(terms, b, operation == OP_ADD ? 1 : -1, 1));
    else if (operation == OP_MULTIPLY)
        *result = sum_multiply(terms, a, b);
    else if (operation == OP_DIVIDE)
        return divide(terms, a, b, result);
    else if (operation == OP_WHOLE_POWER || operation == OP_POWER)
        return rewrite_power(rewriter, node, a, b, result);
    else
        return operation == OP_CALL && rewrite_call(rewriter, node, a, result);
    return true;
}

/* The part that is a polynomial stands apart, for it is what the rest lies beside. */
static NodeId write_form(Terms *terms, const Sum *sum) {
    Sum parts[2] = {{0}, {0}};
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++) {
        const Sum single = sum_of_term(*term);
        const NodeId id = sum_write(terms, &single);
        Sum *part = &parts[!terms->expr.nodes[id].is_polynomial];
        part->terms[part->count++] = *term;
    }
    parts[1] = sum_collapse(terms, parts[1]);
    const NodeId rest = sum_write(terms, &parts[1]);
    return parts[0].count == 0
               ? rest
               : expr_binary(&terms->expr, OP_ADD, sum_write(terms, &parts[0]), rest);
}

/* A node to which no rule applies is an atom, with its operands rewritten. */
static Sum take_apart(Rewriter *rewriter, NodeId id) {
    Terms *terms = &rewriter->terms;
    const Node node = terms->expr.nodes[id];
    const bool is_opaque =
        node.operation == OP_CALL
            ? node_is_call(&node, "signbit")
            : node.operands[2] != NO_NODE || node_is_jump(&node) || node_form(&node) == FORM_CHOICE;
    if (node.operands[0] == NO_NODE || is_opaque)
        return sum_of_node(terms, id);
    const Sum a = form_of(rewriter, node.operands[0]);
    const Sum b = node.operands[1] != NO_NODE ? form_of(rewriter, node.operands[1]) : a;
    Sum result = {0};
    if (terms->has_failed || rewrite(rewriter, &node, a, b, &result))
        return result;
    const NodeId operands[2] = {write_form(terms, &a),
                                node.operands[1] != NO_NODE ? write_form(terms, &b) : NO_NODE};
    Node model = node;
    model.operands[0] = 0;
    model.operands[1] = operands[1] != NO_NODE ? 1 : NO_NODE;
    const NodeId atom = expr_copy_node(&terms->expr, &model, operands);
    if (!terms->has_failed && terms_enclose(terms, atom)->kind == INTERVAL_NAN)
        rewriter->nan_part = id;
    return sum_of_node(terms, atom);
}

static Sum form_of(Rewriter *rewriter, NodeId id) {
    for (size_t i = 0; i < rewriter->count; i++)
        if (rewriter->nodes[i] == id)
            return rewriter->forms[i];
    rewriter->terms.has_failed |= rewriter->count > MOST_STEPS || rewriter->depth > MOST_DEPTH;
    if (rewriter->terms.has_failed)
        return (Sum){0};
    rewriter->depth++;
    const Sum form = take_apart(rewriter, id);
    rewriter->depth--;
    rewriter->nodes = grow(rewriter->nodes, rewriter->count, sizeof(NodeId));
    rewriter->forms = grow(rewriter->forms, rewriter->count, sizeof(Sum));
    rewriter->nodes[rewriter->count] = id;
    return rewriter->forms[rewriter->count++] = form;
}

static Expr with_nan(const Expr *source, NodeId root, NodeId nan_part) {
    Expr work = {0};
    NodeId *map = allocate((size_t)root + 1, sizeof(NodeId));
    for (NodeId id = 0; id <= root; id++)
        map[id] = id == nan_part ? expr_call(&work, "log", expr_integer(&work, -1))
                                 : expr_copy_node(&work, &source->nodes[id], map);
    const NodeId copied = map[root];
    free(map);
    return expr_finish(&work, copied);
}

Expr dominant_form(const Expr *source, double low, double high, mpfr_prec_t precision) {
    if (source->count > MOST_NODES)
        return (Expr){0};
    Rewriter rewriter = {.nan_part = NO_NODE};
    Terms *terms = &rewriter.terms;
    terms_init(terms, low, high, precision);
    const NodeId root = expr_import(&terms->expr, source, expr_root(source));
    const Sum form = form_of(&rewriter, root);
    const Sum whole = source->nodes[expr_root(source)].has_x ? form : sum_collapse(terms, form);
    const NodeId written = write_form(terms, &whole);
    const Expr result = rewriter.nan_part != NO_NODE
                            ? with_nan(&terms->expr, root, rewriter.nan_part)
                        : terms->has_failed ? (Expr){0}
                                            : expr_extract(&terms->expr, written);
    free(rewriter.forms);
    free(rewriter.nodes);
    terms_clear(terms);
    return result;
}

int dominant_side(const Expr *source, double low, double high, mpfr_prec_t precision) {
    Expr form = dominant_form(source, low, high, precision);
    Evaluator evaluator;
    evaluator_init(&evaluator, &form);
    const int side =
        form.count > 0 ? interval_side(evaluate_between(&evaluator, low, high, precision), 0) : 0;
    evaluator_clear(&evaluator);
    expr_clear(&form);
    return side;
}
