#include "fit/draft.h"

#include "base/memory.h"
#include "base/numeral.h"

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

static bool is_negligible(const Problem *problem, const Solution *solution, size_t term) {
    const double *ends = problem->spec->interval.values;
    const double reach =
        greater(fabs(ends[LOW] - problem->centre), fabs(ends[HIGH] - problem->centre));
    double sizes[MAX_FIT_TERMS];
    double largest = 0;
    for (size_t i = 0; i < problem->term_count; i++) {
        sizes[i] = log10(fabs(ball_to_double(solution->coefficients + i))) +
                   problem->terms[i].power * log10(reach);
        largest = i == 0 ? sizes[i] : greater(largest, sizes[i]);
    }
    return !(sizes[term] > largest - solution->digits - 3);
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
    while (chosen < problem->term_count && !draft_term_is_free(draft, chosen))
        chosen++;
    if (place != NULL && chosen < problem->term_count) {
        char *t = problem->centre == 0
                      ? format_string("(%s)", place)
                      : format_string("(%s - %s)", place, hex_float(problem->centre).text);
        Text text = {0};
        text_append(&text, "-(0");
        for (size_t i = 0; i < problem->term_count; i++)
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

void draft_init(Draft *draft, const Problem *problem, const Solution *solution, bool uses_fma) {
    *draft = (Draft){.problem = problem, .uses_fma = uses_fma};
    for (size_t i = 0; i < problem->term_count; i++) {
        if (problem->terms[i].fixed != NO_NODE)
            draft->coefficients[i] = copy_string(problem->terms[i].fixed_text);
        else if (!is_negligible(problem, solution, i))
            draft->coefficients[i] = decimal_of(solution->coefficients + i, solution->digits);
    }
    if (solution->zeros.count == 1)
        keep_zero_exact(draft, solution->zeros.points);
}

void draft_clear(Draft *draft) {
    for (size_t i = 0; i < MAX_FIT_TERMS; i++)
        free(draft->coefficients[i]);
    *draft = (Draft){0};
}

void draft_set_floats(Draft *draft, const float *values) {
    for (size_t i = 0; i < draft->problem->term_count; i++) {
        if (draft_term_is_free(draft, i)) {
            free(draft->coefficients[i]);
            draft->coefficients[i] =
                format_string("%s  # %s", hex_float(values[i]).text, decimal_float(values[i]).text);
        }
    }
}
