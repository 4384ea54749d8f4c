#include "tools/report/summary_page.h"

#include "result/choices.h"
#include "show/text/misbehaviour.h"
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

/* Requirements come before claims. */
static bool has_requirements(const Spec *spec) {
    return spec->requirement_count > 0 && !spec->requirements[0].is_claim;
}

static bool are_all_proved(const Result *result) {
    for (size_t i = 0; i < result->verdict_count; i++)
        if (!result->verdicts[i].is_proved && !result->verdicts[i].requirement->is_claim)
            return false;
    return true;
}

void write_required_cell(Page *page, const Result *result) {
    if (!result->passes)
        page_toned_cell(page, TONE_BAD, "FAIL");
    else if (!has_requirements(result->spec))
        page_toned_cell(page, TONE_PLAIN, "nothing");
    else if (result_rests_on_assumption(result))
        page_toned_cell(page, TONE_PLAIN, "assumed");
    else if (result_is_exhaustive(result) && result->spec->neighbours != NEIGHBOURS_NONE)
        page_toned_cell(page, TONE_GOOD, "sampled");
    else
        page_toned_cell(page, TONE_GOOD, are_all_proved(result) ? "pass" : coverage_word(result));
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
    static const AverageKind averages[] = {AVERAGE_RMS, AVERAGE_SIZE, AVERAGE_BIAS,
                                           AVERAGE_CORRECT};
    write_name_cell(page, entries, result);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        write_maximum_cell(page, result, metric);
    page_cell(page, type_words(result->spec).text);
    for (AverageKind i = 0; i < AVERAGE_COUNT; i++)
        write_average_cell(page, result, averages[i]);
    page_cell(page, function_of(result->spec));
    write_exact_cell(page, result);
    write_interval_cell(page, result->spec);
    Text cell = {0};
    phrase_operations(&cell, result->spec);
    /* A page has the kinds in the result's own section. */
    cell.data[page->is_html ? strcspn(cell.data, ":") : cell.length] = '\0';
    page_text_cell(page, TONE_PLAIN, &cell);
    write_required_cell(page, result);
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
                page_paragraph(page, "Some were published as bounds, and some as the peak of a "
                                     "sample, which a sweep of every input is likely to exceed.");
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

void write_problems(Page *page, const Entries *entries) {
    Text lines = {0};
    for (size_t i = 0; i < entries->count; i++) {
        Text own = {0};
        phrase_misbehaviour(&own, entries->results[i]);
        if (own.length > 0)
            text_printf(&lines, "%s: %s", entries->results[i]->name, own.data);
        text_clear(&own);
    }
    if (lines.length > 0 || entries->failure_count > 0)
        page_heading(page, 2, "problems", "Problems");
    page_lines(page, text_string(&lines));
    text_clear(&lines);
    for (size_t i = 0; i < entries->failure_count; i++) {
        page_paragraph(page, "%s could not be verified:", entries->failures[i].spec->name);
        page_code(page, entries->failures[i].message);
    }
}

void write_summary(Page *page, const Entries *entries) {
    /* The errors come first, where a narrow screen shows them. */
    static const char *const headings[] = {
        "Name",       "Absolute", "Relative",          "ULP",      "Type",           "RMS",
        "Mean size",  "Bias",     "Correctly rounded", "Function", "Exact absolute", "Interval",
        "Operations", "Required", "Time, ns"};
    bool has_mismatches = false;
    bool has_sample = false;
    bool is_timed = false;
    for (size_t i = 0; i < entries->count; i++) {
        has_mismatches |= entries->results[i]->mismatches > 0;
        has_sample |= !result_is_exhaustive(entries->results[i]);
        is_timed |= entries->results[i]->speed != NULL;
    }
    page_heading(page, 2, "all", "All approximations");
    page_paragraph(
        page,
        "Absolute, Relative and ULP are the largest errors of what the machine returns, %s. An ULP "
        "is the gap between two neighbouring values of the type, so correct rounding is at most "
        "0.5. Exact is the formula in real arithmetic, proved.",
        has_sample ? "on every input, or where >= marks a lower bound on those that were tried"
                   : "on every input in the interval");
    page_paragraph(page,
                   "RMS, Mean size, Bias and Correctly rounded are for an x that is uniform over "
                   "the interval, so an interval without ends has none. For all but the narrowest "
                   "types they are estimates, good to three digits unless marked with ~.");
    page_sorting_table_begin(page, is_timed ? "lrrrlrrrrlrwrlr" : "lrrrlrrrrlrwrl", headings);
    for (size_t i = 0; i < entries->count; i++)
        write_row(page, entries, entries->results[i], is_timed);
    page_table_end(page);
    if (has_mismatches)
        page_paragraph(page, "\u2020 Besides, at some inputs the result or the reference is NaN or "
                             "infinite, and the other is not.");
    write_claims(page, entries);
}
