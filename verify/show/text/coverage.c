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

void phrase_excepted(Text *text, const Result *result) {
    if (spec_has_exception(result->spec))
        text_printf(
            text, "Excepted %s, which the code is never given: %s%s.\n", inputs_word(result->spec),
            result->is_quick || result->is_searched || result->behaviour.crashes.has_more ? ">= "
                                                                                          : "",
            grouped(result->excepted).text);
}

void phrase_coverage(Text *text, const Result *result) {
    if (!result_has_figures(result))
        return;
    if (result->behaviour.is_partial)
        text_append(text,
                    "Partial: inputs that crash are left out, so each figure is a lower bound.\n");
    phrase_excepted(text, result);
    phrase_listed(text, result);
}
