#include "tools/report/paper_page.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "tools/paper/figures.h"

static double ours(const Paper *paper, Quantity quantity) {
    return mpfr_get_d(paper->derivation.values[quantity], MPFR_RNDN);
}

static void write_title_claim(Page *page, const Paper *paper) {
    static const char *const headings[] = {"Polynomial", "Exact error, proved to lie in",
                                           "Largest float32 error", "Floats above 1e-4",
                                           "Under 1e-4"};
    page_heading(page, 2, NULL, "The title");
    page_paragraph(page,
                   "On [0, pi/2], with the coefficients as printed. The exact maximum is enclosed "
                   "by ball arithmetic; the float32 one is taken over all %s floats.",
                   grouped(paper->trials[0].inputs).text);
    page_table_begin(page, "llrrl", headings);
    for (const TitleTrial *trial = paper->trials; trial < paper->trials + PAPER_POLYNOMIALS;
         trial++) {
        Text cell = {0};
        page_cell(page, trial->name);
        text_printf(&cell, "[%s, %s]", decimal_double(trial->exact.low).text,
                    decimal_double(trial->exact.high).text);
        page_text_cell(page, TONE_PLAIN, &cell);
        page_cell(page, rounded(trial->float_error, 10).text);
        page_cell(page, grouped(trial->inputs_above_limit).text);
        page_toned_cell(page, trial->holds ? TONE_GOOD : TONE_PLAIN,
                        trial->holds ? "yes: proved, and on every float" : "no");
    }
    page_table_end(page);
}

static void write_numbers(Page *page, const Paper *paper) {
    static const char *const headings[] = {"Number", "Printed", "Ours", "Digits that agree",
                                           "Verdict"};
    page_heading(page, 2, NULL, "Every number");
    page_paragraph(page,
                   "Ours are derived with MPFR at %d bits, by the paper's own routes. A closed "
                   "form is held against the linear system or the definition that it solves.",
                   DERIVATION_PRECISION);
    page_table_begin(page, "wwlrl", headings);
    for (size_t i = 0; i < printed_count; i++) {
        const Printed *printed = &printed_numbers[i];
        const Agreement *agreement = &paper->agreements[i];
        if (printed->part != NULL)
            page_group_row(page, printed->part);
        page_cell(page, printed->label);
        page_cell(page, printed->text);
        page_cell(page, agreement->ours);
        Text cell = {0};
        if (agreement->printed_digits > 0)
            text_printf(&cell, "%d of %d", agreement->digits, agreement->printed_digits);
        else
            text_append(&cell, agreement->digits > 0 ? "all" : "none");
        page_text_cell(page, TONE_PLAIN, &cell);
        if (!agreement->is_as_recorded)
            text_append(&cell, "CHANGED");
        else if (printed->slip != 0)
            text_printf(&cell, "slip %d", printed->slip);
        else
            text_append(&cell, agreement->digits < agreement->printed_digits
                                   ? "agrees, but for the last digits"
                                   : "agrees");
        page_text_cell(
            page, printed->slip != 0 || !agreement->is_as_recorded ? TONE_BAD : TONE_GOOD, &cell);
    }
    page_table_end(page);
}

static void write_slips(Page *page, const Paper *paper) {
    int fewest = INT32_MAX;
    int most = 0;
    for (size_t i = 0; i < printed_count; i++) {
        if (paper->agreements[i].printed_digits >= 15) {
            fewest = (int)earlier(fewest, paper->agreements[i].digits);
            most = (int)later(most, paper->agreements[i].digits);
        }
    }
    page_heading(page, 2, NULL, "Where the text and the arithmetic differ");
    page_paragraph(page, "None of these touches the paper's result, which holds.");
    page_paragraph(
        page,
        "Slip 1. The nested form of the unit-slope polynomial has a plus where the expanded form "
        "above it needs a minus. As printed, its error at pi/2 is %s in size.",
        rounded(ours(paper, NESTED_ERROR), 6).text);
    page_paragraph(page,
                   "Slip 2. That polynomial's error is given as 0.14 %%. It is %s %%; a per-mille "
                   "sign may have been meant.",
                   rounded(ours(paper, SLOPE_PERCENT), 2).text);
    page_paragraph(page,
                   "Slip 3. Section 2 opens by giving up A = 0, where A = 1 is meant. Section 1 "
                   "has A = 1; with A = 0 no B and C could get the error below %s.",
                   rounded(ours(paper, ERROR_WITHOUT_A), 3).text);
    page_paragraph(page,
                   "Slip 4. The zeros of T7 are said to map to 0, x1, x2 and pi/2, but the "
                   "formulas give x1 = %s and x2 = %s. The system (9) is the same in either order.",
                   rounded(ours(paper, NODE_1), 5).text, rounded(ours(paper, NODE_2), 4).text);
    page_paragraph(page,
                   "Slip 5. Of the numbers printed with 15 or 16 digits, from %d to %d digits "
                   "hold, as one expects of double precision.",
                   fewest, most);
    page_paragraph(page,
                   "Slip 6. The paper warns against results above 1. In float32 the end-point fit "
                   "gives one at %s inputs of the interval and the unit-slope polynomial at %s; "
                   "the largest is %s. In exact arithmetic the unit-slope and Chebyshev "
                   "polynomials pass 1 just beyond pi/2, by %s and %s.",
                   grouped(paper->trials[HERMITE].results_above_one).text,
                   grouped(paper->trials[UNIT_SLOPE].results_above_one).text,
                   decimal_float(greater(paper->trials[HERMITE].greatest_result,
                                         paper->trials[UNIT_SLOPE].greatest_result))
                       .text,
                   rounded(ours(paper, SLOPE_OVERSHOOT), 3).text,
                   rounded(ours(paper, CHEBYSHEV_OVERSHOOT), 3).text);
}

static void write_coefficients(Page *page, const Paper *paper) {
    static const char *const headings[] = {"Polynomial", "A", "B", "C", "Largest error"};
    page_heading(page, 2, NULL, "The step left to the reader");
    page_paragraph(
        page,
        "All are x(A + s(B + Cs)) with s = x*x. The last two come from Remez's exchange, started "
        "at the extrema of the Chebyshev solution: with g(pi/2) = 1 kept, and without.");
    page_table_begin(page, "lrrrr", headings);
    for (const Quintic *quintic = paper->derivation.quintics;
         quintic < paper->derivation.quintics + QUINTICS; quintic++) {
        page_cell(page, quintic->name);
        for (int i = 0; i < 3; i++)
            page_cell(page, decimal_double(mpfr_get_d(quintic->coefficients[i], MPFR_RNDN)).text);
        page_cell(page, rounded(mpfr_get_d(quintic->largest, MPFR_RNDN), 10).text);
    }
    page_table_end(page);
}

static void write_spectra(Page *page, const Paper *paper) {
    static const char *const headings[] = {"Polynomial", "SFDR", "THD", "Harmonic 3",
                                           "5",          "7",    "9"};
    const Distortion *best = &paper->spectra[BEST_SFDR].distortion;
    page_heading(page, 2, "spectra", "How they sound");
    page_paragraph(
        page,
        "An oscillator plays the quarter wave and its mirror images, so its errors become "
        "harmonics. SFDR says how far the largest lies below the tone itself, and THD is "
        "the level of all together. All figures are in dB. The smallest error does not "
        "give the purest tone: at the same cost, sin-sfdr is %.1f dB cleaner than the "
        "paper's best. It comes from fit --error sfdr.",
        best->levels[DISTORTION_SFDR] -
            paper->spectra[CHEBYSHEV].distortion.levels[DISTORTION_SFDR]);
    page_table_begin(page, "lrrrrrr", headings);
    for (const NamedSpectrum *named = paper->spectra; named < paper->spectra + PAPER_SPECTRA;
         named++) {
        page_cell(page, named->name);
        for (size_t column = 0; column + 1 < COUNT_OF(headings); column++) {
            Text cell = {0};
            text_printf(
                &cell, "%.2f",
                column < DISTORTION_KINDS
                    ? named->distortion.levels[column]
                    : decibels(
                          named->distortion.spectrum.peaks[column - DISTORTION_KINDS].amplitude));
            page_text_cell(page, TONE_PLAIN, &cell);
        }
    }
    page_table_end(page);
}

void write_paper_lead(Page *page, const Paper *paper, const Plot *figures) {
    const TitleTrial *trial = &paper->trials[CHEBYSHEV];
    page_heading(page, 2, "paper", "The paper's sine");
    page_markup(page, "<div class=\"figures\"><div>\n");
    page_paragraph(page,
                   "Bernd Kohler's \"Cheap Sine with < 10^-4 Error\" gives this polynomial for "
                   "[0, pi/2]. Its error is %s under 1e-4.",
                   trial->holds ? "indeed" : "NOT");
    char *formula = format_string("x*(A + s*(B + C*s))\ns = x*x\nA = %s\nB = %s\nC = %s",
                                  printed_value(CHEBYSHEV_A), printed_value(CHEBYSHEV_B),
                                  printed_value(CHEBYSHEV_C));
    page_code(page, formula);
    free(formula);
    page_paragraph(
        page,
        "Without rounding, its error is proved to be at most %s. In float32, the largest "
        "error on all %s inputs is %s.",
        rounded_up(trial->exact.high, 4).text, grouped(trial->inputs).text,
        rounded(trial->float_error, 4).text);
    page_markup(page,
                "<p><a href=\"paper.html\">The paper, checked</a> has each of its numbers and "
                "figures.</p>\n</div>\n");
    page_figure(page, figures[CHEBYSHEV_FIGURE].stem, &figures[CHEBYSHEV_FIGURE].svg,
                "The error of the paper's sine against x");
    page_markup(page, "</div>\n");
}

void write_paper_section(Page *page, const Paper *paper, const Plot *figures) {
    page_heading(page, 1, "paper", "The paper, checked");
    page_paragraph(page, "Bernd Kohler, \"Cheap Sine with < 10^-4 Error\" (18 March 2020).");
    write_title_claim(page, paper);
    write_numbers(page, paper);
    write_slips(page, paper);
    write_coefficients(page, paper);
    write_spectra(page, paper);
    page_heading(page, 2, NULL, "The figures");
    page_paragraph(
        page,
        "Figures 1 to 5 are the paper's, redrawn from its text; 6 to 8 are ours. The text does "
        "not name the two x1 of figure 3, so we take %g and %g, one on each side of the best.%s",
        LOWER_TRIAL_NODE, HIGHER_TRIAL_NODE,
        page->is_html ? "" : " make plots writes them to plots/.");
    page_markup(page, "<div class=\"figures\">\n");
    for (int i = 0; figures != NULL && i < PAPER_FIGURES; i++)
        page_figure(page, figures[i].stem, &figures[i].svg, figures[i].stem);
    page_markup(page, "</div>\n");
}
