#include "tools/report/summary_page.h"

#include "base/util/memory.h"
#include "result/choices.h"
#include "show/text/phrases.h"
#include "show/text/spectrum_text.h"
#include "show/text/speed_text.h"

#include <stdlib.h>

static void write_exact_cell(Page *page, const Result *result) {
    const ExactMaximum *maximum = &result->exact.maxima[METRIC_ABS];
    if (!result->has_exact || maximum->status != PROOF_DONE)
        page_cell(page, !result->has_exact                   ? "-"
                        : maximum->status == PROOF_UNBOUNDED ? "unbounded"
                                                             : "not proved");
    else
        page_cell(page, rounded(maximum->at.error, 4).text);
}

const char *pass_caveat(const Result *result) {
    if (result_rests_on_assumption(result))
        return "assumed";
    if (result_is_exhaustive(result) && result->spec->neighbours != NEIGHBOURS_NONE)
        return "sampled";
    const char *caveat = NULL;
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        if (verdict->is_proved || verdict->requirement->is_claim)
            continue;
        if (verdict->requirement->rule->subject != ABOUT_SPECTRUM)
            return result_is_exhaustive(result) ? "recorded" : coverage_word(result);
        caveat = "estimated";
    }
    return caveat;
}

void write_verdict_cell(Page *page, const Result *result) {
    const char *caveat = pass_caveat(result);
    Text cell = {0};
    if (!result->passes) {
        page_toned_cell(page, TONE_BAD, "FAIL");
    } else if (!spec_has_requirements(result->spec)) {
        page_cell(page, "no limit");
    } else {
        text_printf(&cell, "pass%s%s", caveat != NULL ? ", " : "", caveat != NULL ? caveat : "");
        page_text_cell(page, result_rests_on_assumption(result) ? TONE_PLAIN : TONE_GOOD, &cell);
    }
}

void write_name_cell(Page *page, const Entries *entries, const Result *result) {
    char *address = address_of(entries, result);
    page_link_cell(page, TONE_PLAIN, address, result->name);
    free(address);
}

void write_maximum_cell(Page *page, const Result *result, Metric metric) {
    Text cell = {0};
    text_printf(&cell, "%s%s", result->has_maximum[metric] ? bound_mark(result) : "",
                result->has_maximum[metric] ? rounded(result_maximum(result, metric), 4).text
                                            : "-");
    if (metric == METRIC_ULP && result->has_maximum[metric] &&
        !type_is_floating(&result->spec->numerics.result))
        text_append(&cell, " LSB");
    text_append(&cell, result->mismatches > 0 && result_has_figures(result) ? " \u2020" : "");
    page_text_cell(page, TONE_PLAIN, &cell);
}

/* A table has no room for the margin, so ~ stands for one that shows. */
void write_average_cell(Page *page, const Result *result, AverageKind kind) {
    const Numeral figure = result->has_average ? average_numeral(result, kind) : (Numeral){"-"};
    const char *margin = strchr(figure.text, ' ');
    Text cell = {0};
    text_printf(&cell, "%s%.*s%s", margin != NULL ? "~" : "", (int)strcspn(figure.text, " "),
                figure.text, margin != NULL && kind == AVERAGE_CORRECT ? "%" : "");
    page_text_cell(page, TONE_PLAIN, &cell);
}

void write_interval_cell(Page *page, const Spec *spec) {
    Text cell = {0};
    text_append(&cell, spec->texts[KEY_INTERVAL]);
    if (spec->numerics.arity > 1)
        text_printf(&cell, " \u00d7 %s", spec->texts[spec_key_of_y(spec)]);
    if (spec_has_exception(spec))
        text_printf(&cell, ", except %s", spec->texts[KEY_EXCEPT]);
    page_text_cell(page, TONE_PLAIN, &cell);
}

static void write_row(Page *page, const Entries *entries, const Result *result, bool is_timed) {
    static const AverageKind averages[] = {AVERAGE_RMS, AVERAGE_CORRECT};
    write_name_cell(page, entries, result);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        write_maximum_cell(page, result, metric);
    write_verdict_cell(page, result);
    page_cell(page, function_of(result->spec));
    page_cell(page, type_words(result->spec).text);
    write_interval_cell(page, result->spec);
    Text cell = {0};
    phrase_operations(&cell, result->spec);
    /* A page has the kinds in the result's own section. */
    cell.data[page->is_html ? strcspn(cell.data, ":") : cell.length] = '\0';
    page_text_cell(page, TONE_PLAIN, &cell);
    write_exact_cell(page, result);
    for (size_t i = 0; i < COUNT_OF(averages); i++)
        write_average_cell(page, result, averages[i]);
    page_cell(page, level_cell(result, DISTORTION_SFDR).text);
    if (is_timed)
        page_cell(page,
                  result->speed != NULL
                      ? spread_numeral(result->speed->ours[PACE_THROUGHPUT][ORDER_RANDOM]).text
                      : "-");
}

static Numeral measured_against(const Result *result, const Verdict *verdict) {
    const Requirement *claim = verdict->requirement;
    if (claim->rule->subject == ABOUT_SPECTRUM)
        return level_cell(result, claim->rule->level);
    if (claim->kind == REQUIRE_RMS)
        return average_numeral(result, AVERAGE_RMS);
    const Metric metric = verdict_metric(verdict);
    const bool is_exact = is_exact_limit(claim->kind);
    if (verdict->has_witness && verdict->witness.kind != POINT_FINITE)
        return (Numeral){"NaN or infinity"};
    if (verdict->has_witness && !verdict_shows_error(verdict))
        return (Numeral){"too large near 0"};
    const double size = is_exact               ? verdict->exact.at.error
                        : verdict->has_witness ? fabs(verdict->witness.errors[metric]) /
                                                     (claim->varies ? verdict->tolerance : 1)
                        : claim->varies || claim->has_part ? NAN
                                                           : result_maximum(result, metric);
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%s%.24s%s", is_exact ? "" : bound_mark(result),
             rounded(size, 4).text, claim->varies ? " times it" : "");
    return isnan(size) || verdict_is_open(verdict) ? (Numeral){"-"} : numeral;
}

static const char *claim_words(const Result *result, const Verdict *verdict) {
    if (!verdict->holds)
        return verdict_is_open(verdict) ? "not proved" : "exceeded";
    return verdict->is_proved                         ? "holds"
           : verdict->undecided > 0                   ? "assumed"
           : result->is_searched && !result->is_quick ? "holds in the search"
           : result->spec->is_recorded                ? "holds where recorded"
                                                      : "holds on the sample";
}

static void write_claims(Page *page, const Entries *entries) {
    static const char *const headings[] = {"Name", "Published", "Measured", "Verdict"};
    bool has_any = false;
    for (size_t i = 0; i < entries->count; i++) {
        const Result *result = entries->results[i];
        for (const Verdict *verdict = result->verdicts;
             verdict < result->verdicts + result->verdict_count; verdict++) {
            if (!verdict->requirement->is_claim)
                continue;
            if (!has_any) {
                page_heading(page, 2, "claims", "Published figures");
                page_paragraph(
                    page, "These are the errors that the authors gave. Some tried only a sample of "
                          "the inputs, so a test of every input may well find more.");
                page_table_begin(page, "llrl", headings);
            }
            has_any = true;
            write_name_cell(page, entries, result);
            Text cell = {0};
            phrase_requirement(&cell, verdict->requirement);
            page_text_cell(page, TONE_PLAIN, &cell);
            page_cell(page, measured_against(result, verdict).text);
            page_toned_cell(page, verdict->holds ? TONE_PLAIN : TONE_BAD,
                            claim_words(result, verdict));
        }
    }
    if (has_any)
        page_table_end(page);
}

static void write_caveats(Page *page, const Entries *entries) {
    static const char *const meanings[][2] = {
        {"searched", "there are too many inputs to try all, and a search found none that fails"},
        {"sampled", "only a sample of the inputs, or of the values in the other lanes, was tried"},
        {"recorded", "some of the results that it needs are not recorded"},
        {"estimated", "SFDR or THD was estimated, and the limit holds with the estimate's margin"},
        {"assumed", "some inputs could not be decided, and are taken to pass"}};
    for (size_t word = 0; word < COUNT_OF(meanings); word++) {
        bool is_used = false;
        for (size_t i = 0; i < entries->count; i++) {
            const Result *result = entries->results[i];
            const char *caveat = pass_caveat(result);
            is_used |= result->passes && spec_has_requirements(result->spec) && caveat != NULL &&
                       strcmp(caveat, meanings[word][0]) == 0;
        }
        if (is_used)
            page_paragraph(page, "\"pass, %s\" is no proof: %s.", meanings[word][0],
                           meanings[word][1]);
    }
}

static void write_legend(Page *page, const Entries *entries) {
    bool has_mismatches = false;
    bool has_sample = false;
    for (size_t i = 0; i < entries->count; i++) {
        has_mismatches |= entries->results[i]->mismatches > 0;
        has_sample |= !result_is_exhaustive(entries->results[i]);
    }
    if (has_sample)
        page_paragraph(page, "An error after >= is the largest that was found. Not every input was "
                             "tried, so the true one may be larger.");
    if (has_mismatches)
        page_paragraph(page,
                       "\u2020 Some inputs are left out of this figure. There the result or the "
                       "reference is NaN or infinite, and the other is not.");
    write_caveats(page, entries);
    page_paragraph(page, "An ULP is the gap between two neighbouring values of the type. For fixed "
                         "point it is called an LSB. A correctly rounded result is within 0.5.");
    page_paragraph(page,
                   "Without rounding is the largest absolute error that the formula would have "
                   "in exact arithmetic. It is proved.");
    page_paragraph(
        page,
        "RMS is the typical size of the absolute error. It and Correctly rounded take an x that is "
        "spread evenly over the interval, so an interval without ends has neither. For all but the "
        "narrowest types they are estimates, good to three digits unless marked with ~.");
    page_paragraph(page, "SFDR is for sines and cosines. It says how far the loudest unwanted "
                         "harmonic lies below the tone itself, so higher is better.");
}

void write_summary(Page *page, const Entries *entries) {
    /* The errors come first, where a narrow screen shows them. */
    static const char *const headings[] = {
        "Name",       "Absolute",         "Relative", "ULP",
        "Verdict",    "Function",         "Type",     "Interval",
        "Operations", "Without rounding", "RMS",      "Correctly rounded",
        "SFDR, dB",   "Time, ns"};
    bool is_timed = false;
    for (size_t i = 0; i < entries->count; i++)
        is_timed |= entries->results[i]->speed != NULL;
    page_heading(page, 2, "all", "All approximations");
    page_paragraph(page, "Absolute, Relative and ULP are the largest errors of what the machine "
                         "returns. The other columns are explained below the table.");
    page_sorting_table_begin(page, is_timed ? "wrrrwwwwrrrrrr" : "wrrrwwwwrrrrr", headings);
    for (size_t i = 0; i < entries->count; i++)
        write_row(page, entries, entries->results[i], is_timed);
    page_table_end(page);
    write_legend(page, entries);
    write_claims(page, entries);
}
