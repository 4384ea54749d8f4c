#include "tools/choose/layouts.h"

#include "base/util/memory.h"
#include "tools/choose/degree_sequence.h"

/* Another layout must gain this share of the error over the plain one. */
#define LEAST_GAIN_OF_LAYOUT 0.01

/* The numerator's powers are the denominator's, or each one higher. -1 if neither. */
static int shift_between_sides(const Problem *problem) {
    const size_t half = numerator_count(problem);
    const int shift = problem->terms->power - problem->terms[half].power;
    bool are_alike = 2 * half == problem->term_count && half > 1 &&
                     (shift == 0 || (shift == 1 && problem->centre == 0));
    for (size_t i = 0; i < half && are_alike; i++)
        are_alike = problem->terms[i].power - problem->terms[half + i].power == shift;
    return are_alike ? shift : -1;
}

/* It has as many operations, and one rounding fewer in p. The others count for less, by the share
 * of the result that c takes. NULL if it does not apply. */
static Fit *divided(const Fit *fit) {
    const Problem *whole = &fit->problem;
    const int shift = shift_between_sides(whole);
    const size_t half = numerator_count(whole);
    arb_srcptr real = fit->solutions->coefficients;
    const double quotient =
        ball_to_double(real + half - 1) / ball_to_double(real + whole->term_count - 1);
    if (shift < 0 || whole->form != NULL || has_fixed_term(whole) || !isnormal(quotient))
        return NULL;
    char *text = format_string(shift == 0              ? "%s + P"
                               : fit->drafts->uses_fma ? "fma(x, P, %s*x)"
                                                       : "x*(%s + P)",
                               hex_float(to_arithmetic(whole, quotient)).text);
    Form *form = allocate(1, sizeof(Form));
    Problem problem = *whole;
    problem.form = form;
    problem.term_count--;
    for (size_t i = 0; i < problem.term_count; i++) {
        problem.terms[i] = whole->terms[i + 1 < half ? i : i + 1];
        problem.terms[i].power -= i + 1 < half ? shift : 0;
    }
    Error ignored;
    Fit *other = form_read(form, whole->spec, text, &ignored)
                     ? fit_solve(&problem, fit->drafts->uses_fma, &ignored)
                     : NULL;
    free(text);
    if (other != NULL) {
        other->own_form = form;
        other->has_one_parity = fit->has_one_parity;
    } else {
        form_clear(form);
        free(form);
    }
    return other;
}

static Fit *of_one_parity(const Fit *fit) {
    const Problem problem =
        with_parity(&fit->problem, touches_zero(&fit->problem) ? usable_parity(&fit->problem) : 0);
    Fit *other = problem.term_count < fit->problem.term_count
                     ? fit_solve(&problem, fit->drafts->uses_fma, &(Error){0})
                     : NULL;
    if (other != NULL)
        other->has_one_parity = true;
    return other;
}

Fit *best_layout(Fit *fit, bool may_drop_terms, const SweepOptions *options) {
    Fit *rivals[4] = {fit, divided(fit), may_drop_terms ? of_one_parity(fit) : NULL};
    rivals[3] = rivals[2] != NULL ? divided(rivals[2]) : NULL;
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < COUNT_OF(rivals) && (rivals[1] != NULL || rivals[2] != NULL); i++) {
        if (rivals[i] != NULL && fit_measure(rivals[i], options, TUNE_BRIEFLY, &(Error){0}) &&
            fit_error(rivals[i]) < least * (1 - LEAST_GAIN_OF_LAYOUT)) {
            best = i;
            least = fit_error(rivals[i]);
        }
    }
    for (size_t i = 0; i < COUNT_OF(rivals); i++)
        fit_free(i == best ? NULL : rivals[i]);
    return rivals[best];
}
