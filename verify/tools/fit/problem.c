#include "tools/fit/problem.h"

#include "calculus/enclose/series.h"
#include "measure/spectrum/spectrum.h"
#include "proof/real/domain.h"

Numeral term_name(const Term *term) {
    Numeral name;
    snprintf(name.text, sizeof name.text, "%c%d", term->is_in_denominator ? 'd' : 'c', term->power);
    return name;
}

Numeral error_numeral(const Problem *problem, double error, int digits) {
    if (problem->objective != OBJECTIVE_SFDR)
        return rounded(error, digits);
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%.*f dB", digits > 4 ? 3 : 2, -decibels(error));
    return numeral;
}

Numeral error_bound_numeral(const Problem *problem, double error, int digits) {
    return problem->objective == OBJECTIVE_SFDR ? error_numeral(problem, error, digits)
                                                : rounded_up(error, digits);
}

void piece_start(arf_t place, const Problem *problem, size_t piece, slong precision) {
    enum { JOINT_PRECISION = 256 }; /* the same for both neighbours */
    Domain domain;
    domain_init(&domain, problem->spec);
    if (piece == 0) {
        arf_set_round(place, domain.inner[LOW], precision, ARF_RND_CEIL);
    } else if (piece >= problem->piece_count) {
        arf_set_round(place, domain.inner[HIGH], precision, ARF_RND_FLOOR);
    } else {
        arf_mul_ui(place, domain.inner[LOW], problem->piece_count - piece, ARF_PREC_EXACT,
                   ARF_RND_NEAR);
        arf_addmul_ui(place, domain.inner[HIGH], piece, JOINT_PRECISION, ARF_RND_NEAR);
        arf_div_ui(place, place, problem->piece_count, JOINT_PRECISION, ARF_RND_NEAR);
    }
    domain_clear(&domain);
}

bool may_come_below(const Spec *spec, double size) {
    Evaluator evaluator;
    evaluator_init(&evaluator, &spec->reference);
    const Interval *range = evaluate_between(&evaluator, spec->interval.least,
                                             spec->interval.greatest, FIRST_PRECISION);
    const bool stays_above = range->kind == INTERVAL_NUMBER &&
                             (interval_side(range, size) > 0 || interval_side(range, -size) < 0);
    evaluator_clear(&evaluator);
    return !stays_above;
}

size_t numerator_count(const Problem *problem) {
    size_t count = 0;
    while (count < problem->term_count && !problem->terms[count].is_in_denominator)
        count++;
    return count;
}

bool has_fixed_term(const Problem *problem) {
    for (size_t i = 0; i < problem->term_count; i++)
        if (problem->terms[i].fixed != NO_NODE)
            return true;
    return false;
}

/* What is 0 has both, and so is given the one that is `wanted`. */
static int parity_of(const Expr *expr, const Spec *spec, int wanted) {
    enum { PRECISION = 256 };
    static const double shares[] = {0.0371, 0.2137, 0.5813, 0.7919, 0.9973};
    const double reach = greater(-spec->interval.values[LOW], spec->interval.values[HIGH]);
    bool is_even = true;
    bool is_odd = true;
    Series series;
    series_init(&series, expr, 1);
    arb_t x;
    arb_t value;
    arb_init(x);
    arb_init(value);
    for (size_t i = 0; i < sizeof shares / sizeof shares[0]; i++) {
        arb_set_d(x, shares[i] * reach);
        arb_set(value, series_expand(&series, x, NULL, 1, PRECISION));
        arb_neg(x, x);
        arb_srcptr mirrored = series_expand(&series, x, NULL, 1, PRECISION);
        const bool is_defined = arb_is_finite(value) && arb_is_finite(mirrored);
        is_even &= is_defined && arb_overlaps(value, mirrored);
        arb_neg(value, value);
        is_odd &= is_defined && arb_overlaps(value, mirrored);
    }
    arb_clear(value);
    arb_clear(x);
    series_clear(&series);
    return is_even && is_odd ? wanted : is_even - is_odd;
}

int reference_parity(const Problem *problem) {
    return parity_of(&problem->spec->real_reference, problem->spec, 0);
}

int polynomial_parity(const Problem *problem) {
    const Spec *spec = problem->spec;
    const int parity = problem->centre == 0 && !has_pieces(problem) ? reference_parity(problem) : 0;
    if (problem->weight != NULL && parity_of(&problem->weight->expr, spec, 0) <= 0)
        return 0;
    if (problem->form == NULL)
        return parity;
    return parity_of(&problem->form->base, spec, parity) == parity
               ? parity * parity_of(&problem->form->scale, spec, 0)
               : 0;
}
