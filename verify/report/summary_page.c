#include "report/summary_page.h"

#include "output/escape.h"
#include "output/phrases.h"

#include <stdlib.h>

const char *function_of(const Spec *spec) {
    const Node *root = &spec->expr.nodes[spec->reference_as_written];
    const bool is_plain_call = root->operation == OP_CALL &&
                               spec->expr.nodes[root->operands[0]].is_polynomial &&
                               spec->expr.nodes[root->operands[0]].degree == 1;
    return is_plain_call ? root->function->name : spec->texts[KEY_REFERENCE];
}

static int compare_results(const void *first, const void *second) {
    const Result *a = *(const Result *const *)first;
    const Result *b = *(const Result *const *)second;
    const int order = strcmp(function_of(a->spec), function_of(b->spec));
    const double errors[2] = {fmin(result_maximum(a, METRIC_ABS), INFINITY),
                              fmin(result_maximum(b, METRIC_ABS), INFINITY)};
    if (order == 0 && errors[0] != errors[1])
        return errors[0] < errors[1] ? 1 : -1;
    return order != 0 ? order : strcmp(a->name, b->name);
}

void sort_results(const Result **results, size_t count) {
    qsort(results, count, sizeof(const Result *), compare_results);
}

size_t group_length(const Result *const *results, size_t count) {
    size_t length = 1;
    while (length < count &&
           strcmp(function_of(results[length]->spec), function_of(results[0]->spec)) == 0)
        length++;
    return length;
}

char *anchor_of(const Result *result) {
    char *name = safe_name(result->name);
    char *anchor = format_string("of.%s", name);
    free(name);
    return anchor;
}

static void write_exact_cell(Page *page, const Result *result) {
    const ExactMaximum *maximum = &result->exact.maxima[METRIC_ABS];
    if (!result->has_exact || maximum->status != PROOF_DONE)
        page_cell(page, !result->has_exact                   ? "-"
                        : maximum->status == PROOF_UNBOUNDED ? "unbounded"
                                                             : "not proved");
    else
        page_cell(page, rounded(maximum->at.error, 4).text);
}

static void write_claim_cell(Page *page, const Result *result) {
    Text cell = {0};
    Tone tone = TONE_PLAIN;
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        if (!verdict->requirement->is_claim)
            continue;
        const Metric metric = verdict_metric(verdict);
        const bool is_exact = is_exact_limit(verdict->requirement->kind);
        const bool is_unproved = verdict_is_open(verdict);
        text_append(&cell, cell.length > 0 ? "; " : "");
        phrase_requirement(&cell, verdict->requirement);
        if (verdict->holds)
            text_append(&cell, verdict->is_proved       ? " holds"
                               : verdict->undecided > 0 ? " is assumed"
                               : result->is_quick       ? " holds on the sample"
                                                        : " holds in the search");
        else if (is_unproved || (!is_exact && verdict->witness.kind != POINT_FINITE))
            text_append(&cell, is_unproved ? " is not proved" : " is exceeded: NaN or infinity");
        else
            text_printf(
                &cell,
                verdict->requirement->varies ? " is exceeded: %s%s times it" : " is exceeded: %s%s",
                is_exact ? "" : bound_mark(result),
                rounded(is_exact ? verdict->exact.at.error
                                 : fabs(verdict->witness.errors[metric]) /
                                       (verdict->requirement->varies ? verdict->allowance : 1),
                        4)
                    .text);
        tone = verdict->holds ? tone : TONE_BAD;
    }
    text_append(&cell, cell.length == 0 ? "-" : "");
    page_text_cell(page, tone, &cell);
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

static void write_required_cell(Page *page, const Result *result) {
    if (!result->passes)
        page_toned_cell(page, TONE_BAD, "FAIL");
    else if (!has_requirements(result->spec))
        page_toned_cell(page, TONE_PLAIN, "nothing");
    else if (result_rests_on_assumption(result))
        page_toned_cell(page, TONE_PLAIN, "assumed");
    else
        page_toned_cell(page, TONE_GOOD, are_all_proved(result) ? "pass" : coverage_word(result));
}

static void write_row(Page *page, const Result *result) {
    char *anchor = anchor_of(result);
    page_link_cell(page, anchor, result->name);
    free(anchor);
    Text cell = {0};
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        text_printf(&cell, "%s%s", result->has_maximum[metric] ? bound_mark(result) : "",
                    result->has_maximum[metric] ? rounded(result_maximum(result, metric), 4).text
                                                : "-");
        if (metric == METRIC_ULP && result->has_maximum[metric] &&
            !type_is_floating(&result->spec->numerics.result))
            text_append(&cell, " LSB");
        text_append(&cell, result->mismatches > 0 && !result_has_fault(result) ? " \u2020" : "");
        page_text_cell(page, TONE_PLAIN, &cell);
    }
    page_cell(page, type_words(result->spec).text);
    write_exact_cell(page, result);
    text_append(&cell, result->spec->texts[KEY_INTERVAL]);
    if (result->spec->numerics.takes_y)
        text_printf(&cell, " \u00d7 %s", result->spec->texts[spec_key_of_y(result->spec)]);
    page_text_cell(page, TONE_PLAIN, &cell);
    phrase_operations(&cell, result->spec);
    page_text_cell(page, TONE_PLAIN, &cell);
    text_printf(&cell, "%s%s",
                result_has_fault(result)
                    ? "-"
                    : percentage(result_correct_count(result), result->counted).text,
                result->is_searched && !result_has_fault(result) ? " of a sample" : "");
    page_text_cell(page, TONE_PLAIN, &cell);
    write_claim_cell(page, result);
    write_required_cell(page, result);
}

static bool has_sample(const Result *const *results, size_t count) {
    return count > 0 && (!result_is_exhaustive(results[0]) || has_sample(results + 1, count - 1));
}

void write_summary(Page *page, const Result *const *results, size_t count) {
    /* The errors come first, where a narrow screen shows them. */
    static const char *const headings[] = {"Name",
                                           "Absolute",
                                           "Relative",
                                           "ULP",
                                           "Type",
                                           "Exact absolute",
                                           "Interval",
                                           "Operations",
                                           "Correctly rounded",
                                           "Published claim",
                                           "Required"};
    bool has_mismatches = false;
    page_paragraph(
        page,
        "The largest error of each approximation: that of what the machine returns, %s. Correct "
        "rounding to nearest is at most 0.5 ULP. Exact is the formula in real arithmetic, proved.",
        has_sample(results, count)
            ? "on every input, or where >= marks a lower bound on those of a sample or a search"
            : "on every input in the interval");
    page_table_begin(page, "lrrrlrllrwl", headings);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || group_length(results + i - 1, 2) == 1)
            page_group_row(page, function_of(results[i]->spec));
        write_row(page, results[i]);
        has_mismatches |= results[i]->mismatches > 0;
    }
    page_table_end(page);
    if (has_mismatches)
        page_paragraph(page, "\u2020 Besides, at some inputs the result or the reference is NaN or "
                             "infinite, and the other is not.");
}
