#include "tools/report/result_page.h"

#include "show/text/conformance_text.h"
#include "show/text/coverage.h"
#include "show/text/explanation_text.h"
#include "show/text/misbehaviour.h"
#include "show/text/phrases.h"
#include "show/text/spectrum_text.h"
#include "show/text/speed_text.h"
#include "show/text/verdict_text.h"
#include "tools/report/entries.h"

#include <stdlib.h>

static void write_definition(Page *page, const Spec *spec) {
    Text code = {0};
    phrase_candidate(&code, spec);
    for (const Entry *entry = spec->document.entries;
         entry < spec->document.entries + spec->document.count; entry++) {
        if (entry->section != SECTION_LET)
            continue;
        char *value = entry_text(entry);
        text_printf(&code, "\n%s = %s", entry->key, value);
        free(value);
    }
    page_code(page, text_string(&code));
    text_clear(&code);
}

static void write_point(Page *page, const Spec *spec, const char *label, const char *error,
                        const Point *point) {
    page_cell(page, label);
    page_cell(page, error);
    page_cell(page, input_numeral(spec, point->input).text);
    page_cell(page, (spec->numerics.result.family == FAMILY_FIXED ? full_value : decimal_value)(
                        &spec->numerics.result, point->result)
                        .text);
    page_cell(page, reference_numeral(spec, point->reference).text);
}

static void write_jumps(Page *page, const Result *result, const char *kind, const Jumps *jumps) {
    if (!jumps->has_branches)
        return;
    Text text = {0};
    phrase_jumps(&text, result, jumps);
    page_paragraph(page, "Largest %s between branches: %s.", kind, text.data);
    text_clear(&text);
}

static void write_errors(Page *page, const Result *result) {
    const Numeral types = type_words(result->spec);
    const char *const headings[] = {types.text, "Largest error", "At input", "Result", "Reference"};
    Text text = {0};
    for (Metric metric = METRIC_ABS; metric <= METRIC_REL && result->has_exact; metric++) {
        text_printf(&text, "%sExact %s error, without rounding: ", text.length > 0 ? " " : "",
                    metric_title(result->spec, metric));
        phrase_exact_maximum(&text, result->spec, &result->exact.maxima[metric]);
        text_append(&text, ".");
    }
    page_lines(page, text_string(&text));
    text_clear(&text);
    if (result->has_exact)
        phrase_magic_sums(&text, result->spec);
    page_lines(page, text_string(&text));
    text_clear(&text);
    write_jumps(page, result, "jump", &result->exact.jumps);
    write_jumps(page, result, "kink", &result->exact.kinks);
    if (result->has_upper && !result_is_exhaustive(result)) {
        text_append(&text, "Proved for every input, with rounding: ");
        phrase_uppers(&text, result);
        text_append(&text, ".");
    }
    page_lines(page, text_string(&text));
    page_table_begin(page, "lrlrr", headings);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        text_clear(&text);
        text_printf(&text, "%s%s", bound_mark(result),
                    rounded(result_maximum(result, metric), 10).text);
        if (result->has_maximum[metric])
            write_point(page, result->spec, metric_title(result->spec, metric), text_string(&text),
                        &result->maxima[metric]);
    }
    text_clear(&text);
    for (int side = LOW; side <= HIGH; side++)
        if (result->has_end[side] && result->spec->interval.ends[side] != NO_NODE &&
            result->spec->numerics.arity == 1)
            write_point(page, result->spec, side == LOW ? "low end" : "high end", "",
                        &result->ends[side]);
    if (result->mismatches > 0)
        write_point(page, result->spec, "first mismatch", "", &result->first_mismatch);
    page_table_end(page);
    if (result->wrong_zeros > 0) {
        phrase_wrong_zeros(&text, result);
        page_paragraph(page, "%s.", text.data);
        text_clear(&text);
    }
}

static void write_specials(Page *page, const Result *result) {
    if (result->matches + result->mismatches == 0)
        return;
    Text text = {0};
    text_printf(&text, "The errors leave out %s. Of those, %s%s match the reference",
                specials_words(result->spec), bound_mark(result), grouped(result->matches).text);
    if (result->mismatches > 0)
        text_printf(&text, ", and %s%s are wrong: they are mismatches", bound_mark(result),
                    grouped(result->mismatches).text);
    else
        text_append(&text, result_is_exhaustive(result) ? ", and none is wrong"
                                                        : ", and no wrong one was found");
    page_paragraph(page, "%s.", text.data);
    text_clear(&text);
}

static void write_average(Page *page, const Result *result) {
    if (!result->has_average)
        return;
    Text text = {0};
    phrase_average(&text, result);
    page_paragraph(page, "On average: %s.", text_string(&text));
    text_clear(&text);
}

static void write_spectrum(Page *page, const Result *result) {
    if (spectrum_obstacle(result) != NULL)
        page_paragraph(page, "There is no spectrum, because %s.", spectrum_obstacle(result));
    if (!result_has_spectrum(result))
        return;
    Text text = {0};
    text_append(&text, "The spectrum is of ");
    phrase_spectrum_method(&text, result);
    for (DistortionKind level = 0; level < DISTORTION_KINDS; level++) {
        text_printf(&text, ". The %s is ", level_titles[level]);
        phrase_level(&text, result, level);
    }
    text_append(&text, ". First harmonics: ");
    phrase_first_harmonics(&text, result);
    page_paragraph(page, "%s.", text.data);
    text_clear(&text);
}

static void write_speed(Page *page, const Result *result) {
    static const char *const headings[] = {"Time", "Inputs", "This code", "libm", "Speed-up"};
    const Speed *speed = result->speed;
    if (speed == NULL)
        return;
    Text text = {0};
    phrase_speed(&text, result->spec, speed);
    phrase_unsteady_speed(&text, speed);
    page_lines(page, text_string(&text));
    text_clear(&text);
    page_table_begin(page, "llrrr", headings);
    for (Pace pace = 0; pace < PACE_COUNT; pace++) {
        for (InputOrder order = 0; order < ORDER_COUNT; order++) {
            page_cell(page, pace_names[pace]);
            page_cell(page, order_names[order]);
            page_cell(page, spread_numeral(speed->ours[pace][order]).text);
            page_cell(page, spread_numeral(speed->libm[pace][order]).text);
            page_cell(page, speed_up_numeral(speed, pace, order).text);
        }
    }
    page_table_end(page);
}

static void write_verdicts(Page *page, const Result *result) {
    static const char *const headings[] = {"Requirement", "Verdict", ""};
    if (result->verdict_count == 0)
        return;
    page_table_begin(page, "llw", headings);
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        const bool is_claim = verdict->requirement->is_claim;
        Text cell = {0};
        text_append(&cell, is_claim ? "published claim: " : "");
        phrase_requirement(&cell, verdict->requirement);
        text_append(&cell, pass_words(result, verdict).text);
        page_text_cell(page, TONE_PLAIN, &cell);
        page_toned_cell(page, verdict->holds ? TONE_GOOD : TONE_BAD, verdict_word(verdict));
        phrase_verdict(&cell, result, verdict);
        page_text_cell(page, TONE_PLAIN, &cell);
    }
    page_table_end(page);
}

static void write_explanation(Page *page, const Result *result, int level) {
    enum { MOST_ROWS = 40 };
    const Explanation *explanation = result->explanation;
    if (explanation == NULL)
        return;
    page_heading(page, level, NULL, "Where the error comes from");
    Text text = {0};
    phrase_causes(&text, result->spec, explanation);
    page_paragraph(page, "Take %s. %s", named_input(result->spec, explanation->point.input).text,
                   text.data);
    text_clear(&text);
    ShareRow *rows;
    const size_t count = tabulate_shares(&rows, result->spec, explanation, MOST_ROWS);
    page_table_begin(page, explanation->is_split ? "rwrrr" : "rwr", share_headings);
    for (size_t i = 0; i < count; i++)
        for (int column = 0; column < (explanation->is_split ? SHARE_COLUMNS : COLUMN_SHARE);
             column++)
            page_cell(page, rows[i].cells[column].text);
    page_table_end(page);
    free(rows);
    page_heading(page, level, NULL, "What would help");
    if (explanation->advice_count == 0)
        phrase_lack_of_advice(&text, explanation);
    page_lines(page, text_string(&text));
    text_clear(&text);
    for (const Advice *advice = explanation->advice;
         advice < explanation->advice + explanation->advice_count; advice++) {
        phrase_advice(&text, result->spec, explanation, advice);
        page_lines(page, text.data);
        text_clear(&text);
        phrase_changed_lines(&text, advice);
        page_code(page, text.data);
        text_clear(&text);
    }
}

static void write_tables(Page *page, const Result *result) {
    static const char *const extremum_headings[] = {"Peak at x", "Exact error"};
    static const char *const bin_headings[] = {"Steps from the correctly rounded result", "Inputs"};
    const char *const binade_headings[] = {
        "From", "To", "Absolute", "Relative", metric_title(result->spec, METRIC_ULP), "Mismatches"};
    page_markup(page, "<details><summary>The figures behind the plots</summary>\n");
    if (result->exact.extremum_count > 0) {
        page_table_begin(page, "lr", extremum_headings);
        for (size_t i = 0; i < result->exact.extremum_count; i++) {
            page_cell(page, place_numeral(result->spec, &result->exact.extrema[i]).text);
            page_cell(page, decimal_double(result->exact.extrema[i].error).text);
        }
        page_table_end(page);
    }
    if (result->is_searched)
        page_paragraph(page, "In an even sample of %s %s:", grouped(result->counted).text,
                       inputs_word(result->spec));
    page_table_begin(page, "lr", bin_headings);
    for (int bin = 0; bin < bins_used(result->histogram); bin++) {
        page_cell(page, bin_numeral(bin).text);
        page_cell(page, grouped(result->histogram[bin]).text);
    }
    page_table_end(page);
    page_paragraph(page, "The largest error in each %s, %s:",
                   result->spec->numerics.arity > 1
                       ? "stretch of x"
                       : "binade, which runs from one power of two to the next",
                   result_is_exhaustive(result) ? "rounded up" : "as far as found: lower bounds");
    page_table_begin(page, "llllll", binade_headings);
    for (const Envelope *binade = result->binades; binade < result->binades + result->binade_count;
         binade++) {
        page_cell(page, decimal_input(result->spec, binade->inputs.first).text);
        page_cell(page, decimal_input(result->spec, binade->inputs.last).text);
        for (Metric metric = 0; metric < METRIC_COUNT; metric++)
            page_cell(page, binade_numeral(binade, metric).text);
        page_cell(page, grouped(binade->mismatches).text);
    }
    page_table_end(page);
    page_markup(page, "</details>\n");
}

void write_result_section(Page *page, const Result *result, const Plot *plots, int level) {
    static const char *const descriptions[RESULT_PLOTS] = {
        "The error against x", "The ULP error against x", "The histogram of steps",
        "The error by the size of x", "The harmonics"};
    static const char *const of_pairs[RESULT_PLOTS] = {
        "The absolute error against x and y", "The ULP error against x and y",
        "The histogram of steps", "The relative error against x and y"};
    const Spec *spec = result->spec;
    char *anchor = anchor_of(result);
    page_heading(page, level, anchor, result->name);
    free(anchor);
    if (spec->texts[KEY_TITLE] != NULL)
        page_paragraph(page, "%s", spec->texts[KEY_TITLE]);
    if (spec->texts[KEY_ORIGIN] != NULL)
        page_paragraph(page, "Origin: %s", spec->texts[KEY_ORIGIN]);
    write_definition(page, spec);
    Text notes = {0};
    if (spec_has_formula(spec) || spec->stated_operations > 0) {
        text_append(&notes, "Operations: ");
        phrase_operations(&notes, spec);
        text_append(&notes, "\n");
    }
    phrase_conditions(&notes, result);
    phrase_coverage(&notes, result);
    text_append(&notes, style_words(spec, result->style)->note);
    phrase_misbehaviour(&notes, result);
    page_lines(page, text_string(&notes));
    text_clear(&notes);
    if (!result_has_figures(result))
        return;
    char *interval = interval_words(spec);
    page_paragraph(
        page, "It is compared with %s on %s, at %s %s%s. The results %srun from %s to %s.",
        spec->texts[KEY_REFERENCE], interval, grouped(result->inputs).text, inputs_word(spec),
        result->is_searched ? " that a search tried" : "", result->is_searched ? "found " : "",
        decimal_result(spec, result->results.first).text,
        decimal_result(spec, result->results.last).text);
    free(interval);
    write_specials(page, result);
    write_errors(page, result);
    write_average(page, result);
    write_spectrum(page, result);
    write_verdicts(page, result);
    write_speed(page, result);
    page_markup(page, "<div class=\"figures\">\n");
    /* In LSB, the first two heat maps are the same. */
    const bool has_twin = spec->numerics.arity > 1 && !type_is_floating(&spec->numerics.result);
    for (int i = 0; i < RESULT_PLOTS; i++)
        if (i != PLOT_ULP || !has_twin)
            page_figure(page, plots[i].stem, &plots[i].svg,
                        (spec->numerics.arity > 1 ? of_pairs : descriptions)[i]);
    page_markup(page, "</div>\n");
    write_tables(page, result);
    write_explanation(page, result, level + 1);
}
