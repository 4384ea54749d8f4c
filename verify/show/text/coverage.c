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

void phrase_coverage(Text *text, const Result *result) {
    phrase_listed(text, result);
}
