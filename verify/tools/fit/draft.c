#include "tools/fit/draft.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "calculus/rewrite/fraction.h"
#include "tools/tune/tune_text.h"

#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>

static char *decimal_of(const arb_t number, int digits) {
    mpfr_t value;
    mpfr_init2(value, 4 * digits + 64);
    arf_get_mpfr(value, arb_midref(number), MPFR_RNDN);
    char *printed;
    mpfr_asprintf(&printed, "%.*Rg", digits, value);
    char *text = copy_string(printed);
    mpfr_free_str(printed);
    mpfr_clear(value);
    return text;
}

static char *closed_form_text(const ClosedForm *form) {
    const slong power = fmpq_poly_degree(form->in_pi) > 0;
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_poly_get_coeff_fmpq(factor, form->in_pi, power);
    char *digits = fmpq_get_str(NULL, 10, factor);
    char *text = fmpq_height_bits(factor) <= 24
                     ? format_string("%s%s", digits, power > 0 ? "*pi" : "")
                     : NULL;
    flint_free(digits);
    fmpq_clear(factor);
    return text;
}

/* Rounded coefficients would miss a zero of the reference, and the relative error would have a
 * pole there. So one coefficient is written in terms of the others. */
static void keep_zero_exact(Draft *draft, const arb_t zero) {
    const Problem *problem = draft->problem;
    arb_t around;
    arf_t ends[2];
    arb_init(around);
    arf_init(ends[LOW]);
    arf_init(ends[HIGH]);
    arb_set(around, zero);
    arb_add_error_2exp_si(around, -150);
    arb_get_interval_arf(ends[LOW], ends[HIGH], around, 256);
    ClosedForm form;
    closed_form_init(&form);
    closed_form_simplest(&form, ends[LOW], ends[HIGH], 256);
    char *place = closed_form_text(&form);
    size_t chosen = 0;
    while (chosen < numerator_count(problem) && !draft_term_is_free(draft, chosen))
        chosen++;
    if (place != NULL && chosen < numerator_count(problem)) {
        char *t = problem->centre == 0
                      ? format_string("(%s)", place)
                      : format_string("(%s - %s)", place, hex_float(problem->centre).text);
        Text text = {0};
        text_append(&text, "-(0");
        for (size_t i = 0; i < numerator_count(problem); i++)
            if (i != chosen && draft->coefficients[i] != NULL && strcmp(t, "(1)") == 0)
                text_printf(&text, " + c%d", problem->terms[i].power);
            else if (i != chosen && draft->coefficients[i] != NULL)
                text_printf(&text, " + c%d*%s^%d", problem->terms[i].power, t,
                            problem->terms[i].power - problem->terms[chosen].power);
        free(draft->coefficients[chosen]);
        draft->coefficients[chosen] =
            format_string("-(%s)  # for an exact zero at %s",
                          text.data + (text.length > 3 ? strlen("-(0 + ") : 2), place);
        text_clear(&text);
        free(t);
    }
    free(place);
    closed_form_clear(&form);
    arf_clear(ends[HIGH]);
    arf_clear(ends[LOW]);
    arb_clear(around);
}

size_t draft_term_count(const Draft *draft, bool of_denominator) {
    size_t count = 0;
    for (size_t i = 0; i < draft->problem->term_count; i++)
        count += draft->coefficients[i] != NULL &&
                 draft->problem->terms[i].is_in_denominator == of_denominator;
    return count;
}

static void drop_unit_denominator(Draft *draft) {
    const size_t lowest = numerator_count(draft->problem);
    if (draft_term_count(draft, true) == 1 && draft->coefficients[lowest] != NULL &&
        draft->problem->terms[lowest].power == 0 && strcmp(draft->coefficients[lowest], "1") == 0) {
        free(draft->coefficients[lowest]);
        draft->coefficients[lowest] = NULL;
    }
}

void draft_init(Draft *draft, const Problem *problem, const Solution *solution, bool uses_fma) {
    *draft = (Draft){.problem = problem, .uses_fma = uses_fma};
    for (size_t i = 0; i < problem->term_count; i++) {
        if (problem->terms[i].fixed != NO_NODE)
            draft->coefficients[i] = copy_string(problem->terms[i].fixed_text);
        else if (!arb_is_zero(solution->coefficients + i) || has_pieces(problem))
            draft->coefficients[i] = decimal_of(solution->coefficients + i, solution->digits);
    }
    drop_unit_denominator(draft);
    if (solution->zeros.count == 1 && !has_pieces(problem) &&
        (problem->form == NULL || is_identically_zero(&problem->form->base)))
        keep_zero_exact(draft, solution->zeros.points);
}

void draft_clear(Draft *draft) {
    for (size_t i = 0; i < MAX_FIT_TERMS; i++)
        free(draft->coefficients[i]);
    *draft = (Draft){0};
}

void draft_set_values(Draft *draft, const double *values) {
    for (size_t i = 0; i < draft->problem->term_count; i++) {
        if (draft_term_is_free(draft, i)) {
            free(draft->coefficients[i]);
            draft->coefficients[i] =
                copy_string(constant_text(arithmetic_of(draft->problem), values[i]).text);
        }
    }
}
