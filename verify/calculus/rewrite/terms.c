#include "calculus/rewrite/terms.h"

enum { MOST_WHOLE_POWER = 1024, MOST_ROOT = 64 };

void terms_init(Terms *terms, double low, double high, mpfr_prec_t precision) {
    *terms = (Terms){0};
    expr_leaf(&terms->expr, OP_X);
    evaluator_init(&terms->evaluator, &terms->expr);
    evaluate_between(&terms->evaluator, low, high, precision);
}

void terms_clear(Terms *terms) {
    evaluator_clear(&terms->evaluator);
    expr_clear(&terms->numbers);
    expr_clear(&terms->expr);
}

Number number_of(Terms *terms, long numerator, unsigned long denominator) {
    mpq_t value;
    mpq_init(value);
    mpq_set_si(value, numerator, denominator);
    const Number number = expr_rational(&terms->numbers, value);
    mpq_clear(value);
    return number;
}

static Number folded(Terms *terms, NodeId id) {
    const bool is_folded = terms->numbers.nodes[id].operation == OP_RATIONAL;
    terms->has_failed |= !is_folded;
    return is_folded ? id : number_of(terms, 1, 1);
}

static Number combine(Terms *terms, Operation operation, Number a, Number b) {
    return folded(terms, expr_binary(&terms->numbers, operation, a, b));
}

static int sign_of(const Terms *terms, Number number) {
    return mpq_sgn(number_value(terms, number));
}

Sum sum_of_term(Term term) {
    return (Sum){1, {term}};
}

Sum sum_of_number(Terms *terms, Number number) {
    return (Sum){sign_of(terms, number) != 0, {{.coefficient = number}}};
}

Sum sum_of_node(Terms *terms, NodeId id) {
    if (terms->expr.nodes[id].operation == OP_RATIONAL)
        return sum_of_number(terms, expr_import(&terms->numbers, &terms->expr, id));
    const Interval *value = terms_enclose(terms, id);
    terms->has_failed |= value->kind != INTERVAL_NUMBER || interval_reaches_infinity(value);
    const bool is_negative = interval_side(value, 0) < 0;
    const NodeId atom = is_negative ? expr_unary(&terms->expr, OP_NEGATE, id) : id;
    return sum_of_term(
        (Term){number_of(terms, is_negative ? -1 : 1, 1), 1, {{atom, number_of(terms, 1, 1)}}});
}

static void add_factor(Terms *terms, Term *term, Factor factor) {
    Factor *place = term->factors;
    Factor *end = term->factors + term->count;
    while (place < end && place->atom < factor.atom)
        place++;
    if (place < end && place->atom == factor.atom) {
        place->power = combine(terms, OP_ADD, place->power, factor.power);
        if (sign_of(terms, place->power) == 0) {
            memmove(place, place + 1, (size_t)(end - place - 1) * sizeof *place);
            term->count--;
        }
    } else if (term->count < MOST_FACTORS) {
        memmove(place + 1, place, (size_t)(end - place) * sizeof *place);
        *place = factor;
        term->count++;
    } else {
        terms->has_failed = true;
    }
}

/* So that sqrt(2)^2 is the coefficient 2. */
static void fold_whole_powers(Terms *terms, Term *term) {
    int kept = 0;
    for (const Factor *factor = term->factors; factor < term->factors + term->count; factor++) {
        mpq_srcptr power = number_value(terms, factor->power);
        if (terms->expr.nodes[factor->atom].operation != OP_RATIONAL ||
            mpz_cmp_ui(mpq_denref(power), 1) != 0 ||
            mpz_cmpabs_ui(mpq_numref(power), MOST_WHOLE_POWER) > 0) {
            term->factors[kept++] = *factor;
            continue;
        }
        const int32_t whole = (int32_t)mpz_get_si(mpq_numref(power));
        const Number base = expr_import(&terms->numbers, &terms->expr, factor->atom);
        term->coefficient = combine(terms, OP_MULTIPLY, term->coefficient,
                                    folded(terms, expr_whole_power(&terms->numbers, base, whole)));
    }
    term->count = kept;
}

static Term term_multiply(Terms *terms, Term a, const Term *b) {
    a.coefficient = combine(terms, OP_MULTIPLY, a.coefficient, b->coefficient);
    for (int i = 0; i < b->count; i++)
        add_factor(terms, &a, b->factors[i]);
    fold_whole_powers(terms, &a);
    return a;
}

/* The sum has room. */
static void add_term(Terms *terms, Sum *sum, const Term *term) {
    Term *end = sum->terms + sum->count;
    for (Term *like = sum->terms; like < end; like++) {
        if (like->count != term->count ||
            memcmp(like->factors, term->factors, (size_t)term->count * sizeof(Factor)) != 0)
            continue;
        like->coefficient = combine(terms, OP_ADD, like->coefficient, term->coefficient);
        if (sign_of(terms, like->coefficient) == 0) {
            memmove(like, like + 1, (size_t)(end - like - 1) * sizeof *like);
            sum->count--;
        }
        return;
    }
    sum->terms[sum->count++] = *term;
}

static void collapse_longer(Terms *terms, Sum *a, Sum *b) {
    Sum *longer = a->count > b->count ? a : b;
    *longer = sum_collapse(terms, *longer);
}

Sum sum_add(Terms *terms, Sum a, Sum b) {
    while (a.count + b.count > MOST_TERMS)
        collapse_longer(terms, &a, &b);
    for (int i = 0; i < b.count; i++)
        add_term(terms, &a, &b.terms[i]);
    return a;
}

Sum sum_multiply(Terms *terms, Sum a, Sum b) {
    while (a.count * b.count > MOST_TERMS)
        collapse_longer(terms, &a, &b);
    Sum product = {0};
    for (int i = 0; i < a.count * b.count; i++) {
        const Term term = term_multiply(terms, a.terms[i / b.count], &b.terms[i % b.count]);
        add_term(terms, &product, &term);
    }
    return product;
}

static bool has_sure_sign(Terms *terms, const Term *term) {
    for (int i = 0; i < term->count; i++)
        if (interval_side(terms_enclose(terms, term->factors[i].atom), 0) <= 0)
            return false;
    return true;
}

/* One without a rational power becomes an atom. */
static void raise_coefficient(Terms *terms, Term *term, Number power) {
    mpq_srcptr exponent = number_value(terms, power);
    mpq_srcptr base = number_value(terms, term->coefficient);
    mpq_t root;
    mpq_init(root);
    const unsigned long degree = mpz_get_ui(mpq_denref(exponent));
    if (mpz_cmp_ui(mpq_denref(exponent), MOST_ROOT) <= 0 &&
        mpz_cmpabs_ui(mpq_numref(exponent), MOST_WHOLE_POWER) <= 0 &&
        mpz_root(mpq_numref(root), mpq_numref(base), degree) != 0 &&
        mpz_root(mpq_denref(root), mpq_denref(base), degree) != 0) {
        const int32_t whole = (int32_t)mpz_get_si(mpq_numref(exponent));
        term->coefficient = folded(
            terms, expr_whole_power(&terms->numbers, expr_rational(&terms->numbers, root), whole));
    } else {
        terms->has_failed |= mpq_sgn(base) < 0;
        if (mpq_cmp_ui(base, 1, 1) != 0)
            add_factor(terms, term, (Factor){expr_rational(&terms->expr, base), power});
        term->coefficient = number_of(terms, 1, 1);
    }
    mpq_clear(root);
}

bool term_raise(Terms *terms, Term *term, Number power) {
    const bool is_whole = mpz_cmp_ui(mpq_denref(number_value(terms, power)), 1) == 0;
    if ((!is_whole && sign_of(terms, term->coefficient) < 0) ||
        ((!is_whole || sign_of(terms, power) < 0) && !has_sure_sign(terms, term)))
        return false;
    for (int i = 0; i < term->count; i++)
        term->factors[i].power = combine(terms, OP_MULTIPLY, term->factors[i].power, power);
    raise_coefficient(terms, term, power);
    fold_whole_powers(terms, term);
    return true;
}

static NodeId times(Expr *expr, NodeId a, NodeId b) {
    return a == NO_NODE || node_equals(&expr->nodes[a], 1, 1)
               ? b
               : expr_binary(expr, OP_MULTIPLY, a, b);
}

static NodeId plus(Expr *expr, NodeId a, NodeId b) {
    return a == NO_NODE ? b : expr_binary(expr, OP_ADD, a, b);
}

static NodeId write_power(Expr *expr, NodeId atom, mpq_srcptr power) {
    if (mpz_cmp_ui(mpq_denref(power), 2) > 0 ||
        mpz_cmpabs_ui(mpq_numref(power), MOST_WHOLE_POWER) > 0)
        return expr_binary(expr, OP_POWER, atom, expr_rational(expr, power));
    const NodeId base =
        mpz_cmp_ui(mpq_denref(power), 2) == 0 ? expr_call(expr, "sqrt", atom) : atom;
    return expr_whole_power(expr, base, (int32_t)mpz_get_si(mpq_numref(power)));
}

static NodeId term_write(Terms *terms, const Term *term) {
    Expr *expr = &terms->expr;
    NodeId product = expr_import(expr, &terms->numbers, term->coefficient);
    NodeId exponent = NO_NODE;
    for (const Factor *factor = term->factors; factor < term->factors + term->count; factor++) {
        if (node_is_call(&expr->nodes[factor->atom], "exp")) {
            const NodeId power = expr_import(expr, &terms->numbers, factor->power);
            exponent =
                plus(expr, exponent, times(expr, power, expr->nodes[factor->atom].operands[0]));
        } else {
            product = times(expr, product,
                            write_power(expr, factor->atom, number_value(terms, factor->power)));
        }
    }
    return exponent != NO_NODE ? times(expr, product, expr_call(expr, "exp", exponent)) : product;
}

NodeId sum_write(Terms *terms, const Sum *sum) {
    NodeId whole = NO_NODE;
    for (int i = 0; i < sum->count; i++)
        whole = plus(&terms->expr, whole, term_write(terms, &sum->terms[i]));
    return whole != NO_NODE ? whole : expr_integer(&terms->expr, 0);
}

/* The divisor must have a sure sign. */
static Term term_divide(Terms *terms, const Term *a, Term b) {
    terms->has_failed |= !term_raise(terms, &b, number_of(terms, -1, 1));
    return term_multiply(terms, b, a);
}

/* Compares by the ends of their ratio. It only chooses, and nothing rests on it. */
static bool is_larger(Terms *terms, const Term *a, const Term *b) {
    const Term ratio = term_divide(terms, a, *b);
    const Interval *value = terms_enclose(terms, term_write(terms, &ratio));
    return value->kind == INTERVAL_NUMBER &&
           mpfr_cmpabs_ui(value->ends[LOW].value, 1) + mpfr_cmpabs_ui(value->ends[HIGH].value, 1) >
               0;
}

bool sum_split(Terms *terms, const Sum *sum, Term *lead, Sum *rest) {
    const Term *largest = NULL;
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++)
        if (has_sure_sign(terms, term) && (largest == NULL || is_larger(terms, term, largest)))
            largest = term;
    if (largest == NULL)
        return false;
    *lead = *largest;
    rest->count = 0;
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++)
        if (term != largest)
            rest->terms[rest->count++] = term_divide(terms, term, *largest);
    return true;
}

Sum sum_collapse(Terms *terms, Sum sum) {
    Term lead;
    Sum rest;
    if (sum.count <= 1)
        return sum;
    if (!sum_split(terms, &sum, &lead, &rest))
        return sum_of_node(terms, sum_write(terms, &sum));
    const NodeId others = sum_write(terms, &rest);
    const NodeId atom = plus(&terms->expr, expr_integer(&terms->expr, 1), others);
    return sum_multiply(terms, sum_of_term(lead), sum_of_node(terms, atom));
}
