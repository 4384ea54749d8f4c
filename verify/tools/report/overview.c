#include "tools/report/overview.h"

#include "result/choices.h"
#include "show/text/misbehaviour.h"
#include "show/text/phrases.h"
#include "show/text/verdict_text.h"
#include "tools/report/choice_page.h"
#include "tools/report/summary_page.h"

#include <stdlib.h>

/* A tail counts with its body. */
typedef struct {
    size_t all;
    size_t failed;
    size_t without_requirement;
    size_t unproved;
    size_t with_exceptions;
} Counts;

static Counts count_outcomes(const Entries *entries) {
    Counts counts = {.all = entries->failure_count};
    for (size_t i = 0; i < entries->count; i++) {
        const Result *result = entries->results[i];
        if (result->style != STYLE_BODY)
            continue;
        bool is_unproved = false;
        for (const Result *part = result; part != NULL; part = part->next)
            is_unproved |= pass_caveat(part) != NULL;
        const bool is_required = spec_has_requirements(result->spec);
        counts.all++;
        counts.failed += !result->passes;
        counts.without_requirement += result->passes && !is_required;
        counts.unproved += result->passes && is_required && is_unproved;
        counts.with_exceptions += result->passes && is_required && spec_has_exception(result->spec);
    }
    return counts;
}

static void write_counts(Page *page, const Entries *entries) {
    const Counts counts = count_outcomes(entries);
    const size_t passed = counts.all - counts.failed - entries->failure_count;
    Text text = {0};
    text_printf(&text, "%zu of %zu %s.", passed, counts.all,
                counts.all == 1 ? "approximation passes" : "approximations pass");
    if (counts.failed > 0)
        text_printf(&text, " %zu fail%s.", counts.failed, counts.failed == 1 ? "s" : "");
    if (entries->failure_count > 0)
        text_printf(&text, " %zu could not be verified.", entries->failure_count);
    page_headline(page, passed == counts.all ? TONE_GOOD : TONE_BAD, text.data);
    text_clear(&text);
    if (counts.without_requirement > 0)
        text_printf(&text, " Of those that pass, %zu %s no requirement to meet.",
                    counts.without_requirement, counts.without_requirement == 1 ? "has" : "have");
    if (counts.unproved > 0)
        text_printf(&text, " %zu pass%s not proved, and the table of all says why.",
                    counts.unproved, counts.unproved == 1 ? " is" : "es are");
    if (counts.with_exceptions > 0)
        text_printf(&text, " %zu leave%s out the inputs that 'except' names.",
                    counts.with_exceptions, counts.with_exceptions == 1 ? "s" : "");
    if (text.length > 0)
        page_paragraph(page, "%s", text.data + 1);
    text_clear(&text);
}

static void begin_finding(Page *page, const Entries *entries, const Result *result) {
    char *address = address_of(entries, result);
    page_item_begin(page);
    page_link(page, address, result->name);
    page_words(page, ": ");
    free(address);
}

static void write_findings(Page *page, const Entries *entries, const Result *result) {
    Text text = {0};
    phrase_misbehaviour(&text, result);
    if (text.length > 0) {
        begin_finding(page, entries, result);
        page_broken_words(page, text.data);
        page_item_end(page);
    }
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        if (verdict->holds || verdict->requirement->is_claim)
            continue;
        begin_finding(page, entries, result);
        text_clear(&text);
        phrase_requirement(&text, verdict->requirement);
        text_append(&text, " fails: ");
        phrase_verdict(&text, result, verdict);
        page_words(page, text.data);
        page_item_end(page);
    }
    text_clear(&text);
}

void write_outcome(Page *page, const Entries *entries) {
    write_counts(page, entries);
    Page findings = {.is_html = page->is_html};
    for (size_t i = 0; i < entries->count; i++)
        write_findings(&findings, entries, entries->results[i]);
    if (findings.text.length > 0 || entries->failure_count > 0)
        page_heading(page, 2, "problems", "Problems");
    if (findings.text.length > 0) {
        page_list_begin(page, LIST_PLAIN);
        text_append(&page->text, findings.text.data);
        page_list_end(page);
    }
    text_clear(&findings.text);
    for (size_t i = 0; i < entries->failure_count; i++) {
        page_paragraph(page, "%s could not be verified:", entries->failures[i].spec->name);
        page_code(page, entries->failures[i].message);
    }
}

static void write_function(Page *page, const Entries *entries, size_t first, size_t length) {
    char *name = group_name(entries->results[first]->spec);
    char *section = choices_address(entries, first);
    page_item_begin(page);
    page_term(page, section, name);
    const char *separator = ": ";
    for (size_t i = first; i < first + length; i++) {
        const Result *result = entries->results[i];
        if (result->style != STYLE_BODY)
            continue;
        char *address = address_of(entries, result);
        page_words(page, separator);
        page_link(page, address, result->name);
        page_words(page, result->passes ? "" : " (FAIL)");
        separator = ", ";
        free(address);
    }
    page_item_end(page);
    free(section);
    free(name);
}

void write_function_list(Page *page, const Entries *entries) {
    if (entries->count == 0 || group_length(entries->results, entries->count) == entries->count)
        return;
    page_heading(page, 2, "functions", "Functions");
    page_list_begin(page, LIST_IN_COLUMNS);
    for (size_t i = 0, length; i < entries->count; i += length) {
        length = group_length(entries->results + i, entries->count - i);
        write_function(page, entries, i, length);
    }
    page_list_end(page);
}
