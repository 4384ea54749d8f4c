#include "tools/fit/basis.h"

#include "calculus/enclose/constant.h"

#include <flint/fmpq.h>

static const Problem *problem_of(const Basis *basis) {
    return basis->analysis->problem;
}

/* The term that is taken to be 1, or else the count of terms. */
static size_t unit_term(const Basis *basis) {
    const Problem *problem = problem_of(basis);
    size_t lowest = problem->term_count;
    for (size_t i = problem->term_count; i-- > numerator_count(problem);) {
        if (problem->terms[i].fixed == NO_NODE)
            lowest = i;
        else if (!arb_is_zero(basis->factors + i))
            return problem->term_count;
    }
    return lowest;
}

bool basis_init(Basis *basis, const ReferenceAnalysis *analysis, Error *error) {
    const Problem *problem = analysis->problem;
    *basis = (Basis){.analysis = analysis, .factors = _arb_vec_init(MAX_FIT_TERMS)};
    for (size_t i = 0; i < problem->term_count; i++) {
        arb_one(basis->factors + i);
        if (problem->terms[i].fixed != NO_NODE)
            constant_to_ball(basis->factors + i, &problem->spec->expr, problem->terms[i].fixed,
                             analysis->precision);
    }
    const size_t unit = unit_term(basis);
    for (size_t i = 0; i < problem->term_count; i++) {
        const Term *term = &problem->terms[i];
        const bool must_vanish =
            !term->is_in_denominator && term->power < analysis->order_at_centre;
        const bool is_free = term->fixed == NO_NODE && i != unit && !must_vanish;
        basis->unknown_of[i] = is_free ? basis->count++ : NO_UNKNOWN;
        basis->numerator_count += is_free && !term->is_in_denominator;
        if (must_vanish && term->fixed != NO_NODE && !arb_is_zero(basis->factors + i))
            return FAIL(error,
                        "the fixed term of power %d does not vanish where the reference does, so "
                        "the relative error is unbounded",
                        term->power);
    }
    basis->count++;
    for (size_t i = 0; i < problem->term_count; i++)
        if (problem->terms[i].fixed != NO_NODE || i == unit)
            basis->unknown_of[i] = basis_unit(basis);
    return true;
}

void basis_clear(Basis *basis) {
    if (basis->factors != NULL)
        _arb_vec_clear(basis->factors, MAX_FIT_TERMS);
}

void basis_rows(const Basis *basis, arb_ptr dividend, arb_ptr divisor, const Site *site,
                const arb_t target) {
    const Problem *problem = problem_of(basis);
    const slong precision = basis->analysis->precision;
    _arb_vec_zero(dividend, basis->count);
    _arb_vec_zero(divisor, basis->count);
    arb_set_si(divisor + basis_unit(basis), !is_rational(problem));
    arb_t value;
    arb_init(value);
    for (size_t i = 0; i < problem->term_count; i++) {
        const slong unknown = basis->unknown_of[i];
        if (unknown == NO_UNKNOWN)
            continue;
        arb_pow_ui(value, site->variable, (ulong)problem->terms[i].power, precision);
        arb_addmul((problem->terms[i].is_in_denominator ? divisor : dividend) + unknown, value,
                   basis->factors + i, precision);
    }
    _arb_vec_scalar_mul(dividend, dividend, basis->count, site->scale, precision);
    arb_sub(value, site->base, target, precision);
    _arb_vec_scalar_addmul(dividend, divisor, basis->count, value, precision);
    arb_clear(value);
}

/* By the product rule it is the row of the slopes, plus that with the slope of each power. */
void basis_slope_row(const Basis *basis, arb_ptr row, const Site *site, const Site *slopes) {
    const Problem *problem = problem_of(basis);
    const slong precision = basis->analysis->precision;
    arb_ptr divisor = _arb_vec_init(basis->count + 2);
    arb_ptr value = divisor + basis->count;
    arb_ptr miss = value + 1;
    Site mixed = *slopes;
    *mixed.variable = *site->variable;
    basis_rows(basis, row, divisor, &mixed, slopes->reference);
    arb_sub(miss, site->base, site->reference, precision);
    for (size_t i = 0; i < problem->term_count; i++) {
        const Term *term = &problem->terms[i];
        if (basis->unknown_of[i] == NO_UNKNOWN || term->power == 0)
            continue;
        arb_pow_ui(value, site->variable, (ulong)term->power - 1, precision);
        arb_mul_si(value, value, term->power, precision);
        arb_mul(value, value, slopes->variable, precision);
        arb_mul(value, value, term->is_in_denominator ? miss : site->scale, precision);
        arb_addmul(row + basis->unknown_of[i], value, basis->factors + i, precision);
    }
    _arb_vec_clear(divisor, basis->count + 2);
}

static void scaled_coefficient(const Basis *basis, arb_t value, size_t term, arb_srcptr unknowns) {
    if (basis->unknown_of[term] == NO_UNKNOWN)
        arb_zero(value);
    else
        arb_mul(value, basis->factors + term, unknowns + basis->unknown_of[term],
                basis->analysis->precision);
}

/* The unit; but if that is 0, the lowest term of the denominator that is not. */
static arb_srcptr common_factor(const Basis *basis, arb_srcptr unknowns) {
    slong lowest = basis->numerator_count;
    while (lowest < basis_unit(basis) && arb_is_zero(unknowns + lowest))
        lowest++;
    return unknowns + (arb_is_zero(unknowns + basis_unit(basis)) ? lowest : basis_unit(basis));
}

void basis_coefficients(const Basis *basis, arb_ptr coefficients, arb_srcptr unknowns) {
    arb_srcptr factor = common_factor(basis, unknowns);
    for (size_t i = 0; i < problem_of(basis)->term_count; i++) {
        scaled_coefficient(basis, coefficients + i, i, unknowns);
        arb_div(coefficients + i, coefficients + i, factor, basis->analysis->precision);
        arb_get_mid_arb(coefficients + i, coefficients + i);
    }
}

static NodeId add_number(Expr *expr, const arf_t number) {
    fmpq_t fraction;
    mpq_t rational;
    fmpq_init(fraction);
    mpq_init(rational);
    arf_get_fmpq(fraction, number);
    fmpq_get_mpq(rational, fraction);
    const NodeId id = expr_rational(expr, rational);
    mpq_clear(rational);
    fmpq_clear(fraction);
    return id;
}

static NodeId add_polynomial(const Basis *basis, Expr *expr, arb_srcptr unknowns, size_t first,
                             size_t end) {
    const Problem *problem = problem_of(basis);
    const NodeId x = expr_leaf(expr, OP_X);
    NodeId t = expr_binary(expr, OP_SUBTRACT, x, expr_double(expr, problem->centre));
    if (problem->zoom_bits != 0)
        t = expr_binary(expr, OP_MULTIPLY, t, expr_double(expr, power_of_two(problem->zoom_bits)));
    NodeId sum = expr_integer(expr, 0);
    arb_t coefficient;
    arb_init(coefficient);
    for (size_t i = end; i-- > first;) {
        const int gap = problem->terms[i].power - (i > first ? problem->terms[i - 1].power : 0);
        scaled_coefficient(basis, coefficient, i, unknowns);
        sum = expr_binary(expr, OP_ADD, sum, add_number(expr, arb_midref(coefficient)));
        sum = expr_binary(expr, OP_MULTIPLY, sum, expr_whole_power(expr, t, gap));
    }
    arb_clear(coefficient);
    return sum;
}

NodeId basis_add_denominator(const Basis *basis, Expr *expr, arb_srcptr unknowns) {
    const Problem *problem = problem_of(basis);
    return add_polynomial(basis, expr, unknowns, numerator_count(problem), problem->term_count);
}

NodeId basis_add_fit(const Basis *basis, Expr *expr, arb_srcptr unknowns) {
    const Problem *problem = problem_of(basis);
    NodeId fit = add_polynomial(basis, expr, unknowns, 0, numerator_count(problem));
    if (is_rational(problem))
        fit = expr_binary(expr, OP_DIVIDE, fit, basis_add_denominator(basis, expr, unknowns));
    const Form *form = problem->form;
    if (form == NULL)
        return fit;
    fit = expr_binary(expr, OP_MULTIPLY, fit,
                      expr_import(expr, &form->scale, expr_root(&form->scale)));
    return expr_binary(expr, OP_ADD, fit, expr_import(expr, &form->base, expr_root(&form->base)));
}
