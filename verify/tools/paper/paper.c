#include "tools/paper/paper.h"

#include "result/conclusion.h"
#include "result/result.h"

#include <ctype.h>
#include <stdlib.h>

/* The significant digits of a decimal, and the power of ten of the last. */
static int count_digits(const char *text, long *last_place) {
    int significant = 0;
    int after_point = 0;
    int all = 0;
    bool has_point = false;
    for (; *text != '\0' && *text != 'e'; text++) {
        const bool is_digit = isdigit((unsigned char)*text) != 0;
        has_point |= *text == '.';
        all += is_digit;
        after_point += is_digit && has_point;
        significant += is_digit && (significant > 0 || *text != '0');
    }
    *last_place = (*text == 'e' ? strtol(text + 1, NULL, 10) : 0) - after_point;
    return significant > 0 ? significant : all;
}

/* All digits agree if ours rounds to the printed number. Else the count is -log10 of the relative
 * difference, rounded down. */
Agreement compare_printed(const Printed *printed, const Derivation *derivation) {
    const mpfr_t *values = derivation->values;
    const Named names[] = {{"n", values[BEST_NODE]},
                           {"x1", values[NODE_1]},
                           {"x2", values[NODE_2]},
                           {"D", values[DETERMINANT]},
                           {NULL, NULL}};
    mpfr_srcptr ours = values[printed->quantity];
    MPFR_DECL_INIT(difference, DERIVATION_PRECISION);
    calculate(difference, printed->expression != NULL ? printed->expression : printed->text, names);
    mpfr_sub(difference, difference, ours, MPFR_RNDN);
    const double gap = fabs(mpfr_get_d(difference, MPFR_RNDN));
    const double size = fabs(mpfr_get_d(ours, MPFR_RNDN));

    Agreement agreement = {0};
    long last_place = 0;
    agreement.printed_digits =
        printed->expression == NULL ? count_digits(printed->text, &last_place) : 0;
    const int all = printed->expression == NULL ? agreement.printed_digits : ALL_DIGITS;
    const bool rounds_to_it =
        gap <= (printed->expression == NULL ? 0.5 * pow(10, (double)last_place)
                                            : size * pow(10, -ALL_DIGITS));
    if (rounds_to_it)
        agreement.digits = all;
    else if (printed->expression == NULL && gap < size)
        agreement.digits = (int)lesser(floor(log10(size / gap)), all - 1);
    agreement.is_as_recorded = printed->slip != 0
                                   ? agreement.digits == 0 && gap > 0
                                   : agreement.digits >= earlier(printed->digits, all);
    /* What is left of a sum that should be 0 is the working precision's. */
    if (size < 1e-50)
        snprintf(agreement.ours, sizeof agreement.ours, "under 1e-50");
    else
        mpfr_snprintf(agreement.ours, sizeof agreement.ours, "%.18Rg", ours);
    return agreement;
}

static bool try_title(TitleTrial *trial, const char *a, const char *b, const char *c,
                      const SweepOptions *options, Error *error) {
    char *text = format_string(
        "reference = sin(x)\ninterval = [0, pi/2]\nformula = x*poly(x*x, %s, %s, %s)\n"
        "[require]\nabs = 1e-4\nexact_abs = 1e-4\nrange = [0, 1]\n",
        a, b, c);
    Spec spec;
    Result result = {0};
    const bool is_good = spec_from_text(&spec, trial->name, text, error) &&
                         analyse_spec(&result, &spec, options, EXACT_ALWAYS, error);
    const ExactMaximum *exact = &result.exact.maxima[METRIC_ABS];
    *trial = (TitleTrial){.name = trial->name,
                          .exact = {exact->lower, exact->upper},
                          .float_error = result_maximum(&result, METRIC_ABS),
                          .inputs = result.inputs,
                          .inputs_above_limit = result.verdicts[0].violations,
                          .results_above_one = result.verdicts[2].violations,
                          .greatest_result = result.results.last,
                          .holds = result.verdicts[0].holds && result.verdicts[1].holds};
    result_clear(&result);
    spec_clear(&spec);
    free(text);
    return is_good;
}

bool paper_check(Paper *paper, const SweepOptions *options, Error *error) {
    if (!derive(&paper->derivation, error) ||
        !take_paper_spectra(paper->spectra, &paper->derivation, error))
        return false;
    for (size_t i = 0; i < printed_count; i++)
        paper->agreements[i] = compare_printed(&printed_numbers[i], &paper->derivation);
    char *minus_a = format_string("-(%s)", printed_value(HERMITE_A));
    const char *const coefficients[PAPER_POLYNOMIALS][3] = {
        {"1", printed_value(TAYLOR_B), printed_value(TAYLOR_C)},
        {"1", minus_a, printed_value(HERMITE_B)},
        {"1", printed_value(SLOPE_B), printed_value(SLOPE_C)},
        {printed_value(CHEBYSHEV_A), printed_value(CHEBYSHEV_B), printed_value(CHEBYSHEV_C)}};
    SweepOptions exhaustive = *options;
    exhaustive.is_quick = false;
    exhaustive.observer = (Observer){0};
    bool is_good = true;
    for (int i = 0; i < PAPER_POLYNOMIALS && is_good; i++) {
        paper->trials[i].name = paper->derivation.quintics[i].name;
        is_good = try_title(&paper->trials[i], coefficients[i][0], coefficients[i][1],
                            coefficients[i][2], &exhaustive, error);
    }
    free(minus_a);
    return is_good;
}

void paper_clear(Paper *paper) {
    derivation_clear(&paper->derivation);
}

void paper_list_changes(Text *text, const Paper *paper) {
    for (size_t i = 0; i < printed_count; i++)
        if (!paper->agreements[i].is_as_recorded)
            text_printf(text, "the paper's %s, %s, is now %s: %d digits agree\n",
                        printed_numbers[i].label, printed_numbers[i].text,
                        paper->agreements[i].ours, paper->agreements[i].digits);
    for (int i = 0; i < PAPER_POLYNOMIALS; i++)
        if (paper->trials[i].holds != (i == CHEBYSHEV))
            text_printf(text, "%s now %s the title's 1e-4\n", paper->trials[i].name,
                        paper->trials[i].holds ? "meets" : "misses");
}
