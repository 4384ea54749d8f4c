#include "show/text/coverage.h"

#include "show/text/phrases.h"

static void phrase_listed(Text *text, const Result *result) {
    const Listed *listed = &result->listed;
    if (result->spec->texts[KEY_INPUTS] == NULL)
        return;
    text_printf(text, "Listed %s: %s", inputs_word(result->spec), grouped(listed->count).text);
    if (listed->outside > 0)
        text_printf(text, ", and %s outside the interval that %s skipped",
                    grouped(listed->outside).text, listed->outside == 1 ? "is" : "are");
    text_append(text, ".\n");
}

static void phrase_recorded(Text *text, const Result *result) {
    const RecordedFacts *facts = &result->behaviour.recorded;
    if (facts->rows == 0)
        return;
    text_printf(text, "Recorded rows: %s", grouped(facts->rows).text);
    if (facts->outside > 0)
        text_printf(text, ", of which %s outside the interval %s skipped",
                    grouped(facts->outside).text, facts->outside == 1 ? "is" : "are");
    text_append(text, ".\n");
    if (facts->has_few_digits)
        text_append(
            text,
            "The rows have too few digits, so some of the error may be that of printing them.\n");
}

void phrase_excepted(Text *text, const Result *result) {
    if (spec_has_exception(result->spec))
        text_printf(text, "Excepted %s, which the code is never given: %s%s.\n",
                    inputs_word(result->spec),
                    result->is_quick || result->is_searched || result_is_sparse(result) ||
                            result->behaviour.crashes.has_more
                        ? ">= "
                        : "",
                    grouped(result->excepted).text);
}

/* Names each line once, and its file only where that changes. */
static void phrase_lines(Text *text, const List *lines) {
    enum { MOST_LINES = 24, LINES_IN_ROW = 12 };
    size_t shown = 0;
    size_t in_row = 0;
    for (size_t i = 0; i < lines->count; i++) {
        const char *line = lines->items[i];
        const char *before = i > 0 ? lines->items[i - 1] : "";
        const size_t file_length =
            strrchr(line, ':') != NULL ? (size_t)(strrchr(line, ':') - line) + 1 : 0;
        if (strcmp(line, before) == 0)
            continue;
        if (shown++ == MOST_LINES) {
            text_append(text, "\n  and more, which --json lists");
            break;
        }
        const bool continues = strncmp(line, before, file_length) == 0 && in_row < LINES_IN_ROW;
        in_row = continues ? in_row + 1 : 1;
        text_printf(text, "%s%s", continues ? ", " : "\n  ", line + (continues ? file_length : 0));
    }
    text_append(text, "\n");
}

static void phrase_comparisons(Text *text, const Result *result) {
    const Insight *insight = &result->behaviour.insight;
    const size_t count = insight->one_way.count;
    if (insight->obstacle != NULL)
        text_printf(text, "The code's comparisons were not %straced, because %s.\n",
                    insight->reached > 0 ? "all " : "", insight->obstacle);
    if (insight->reached == 0 && insight->obstacle == NULL && insight->is_traced)
        text_append(text, "The code has no comparisons, or only in vectors or libraries, which are "
                          "not traced.\n");
    if (insight->reached == 0)
        return;
    text_printf(text, "Comparisons in the code: %s reached, and ", grouped(insight->reached).text);
    if (count == 0) {
        text_append(text, "each went both ways.\n");
        return;
    }
    text_printf(text,
                "%s never seen to go both ways.\nNo input was found that takes the other way at:",
                grouped(count).text);
    phrase_lines(text, &insight->one_way);
}

/* Code that has been traced has little more to say through its constants. */
static void phrase_constants(Text *text, const Result *result) {
    const Insight *insight = &result->behaviour.insight;
    if (insight->constants == 0 ||
        (insight->reached > 0 && insight->constants_tried == insight->constants))
        return;
    text_printf(text, "Constants found in the code: %s", grouped(insight->constants).text);
    if (insight->constants_tried < insight->constants)
        text_printf(text, ", of which %s are tried as inputs.\n",
                    grouped(insight->constants_tried).text);
    else
        text_append(text, ", each tried as an input.\n");
}

static void phrase_peers(Text *text, const Result *result) {
    char *names = list_join(&result->behaviour.peer_names, ", ");
    if (result->behaviour.peer_names.count > 0)
        text_printf(text, "Its results are compared with those of %s.\n", names);
    free(names);
}

void phrase_coverage(Text *text, const Result *result) {
    if (!result_has_figures(result))
        return;
    if (result->behaviour.is_partial)
        text_append(text,
                    "Partial: inputs that crash are left out, so each figure is a lower bound.\n");
    phrase_recorded(text, result);
    phrase_excepted(text, result);
    if (result->is_searched)
        text_printf(text, "Tries spread evenly over all %s: %s.\n", inputs_word(result->spec),
                    grouped(result->scattered).text);
    phrase_peers(text, result);
    phrase_listed(text, result);
    phrase_comparisons(text, result);
    phrase_constants(text, result);
}
