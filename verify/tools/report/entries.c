#include "tools/report/entries.h"

#include "result/choices.h"
#include "show/text/escape.h"

#include <stdlib.h>

void move_to_front(Entries *entries, const char *function) {
    size_t moved = 0;
    for (size_t i = 0; i < entries->count; i++) {
        const Result *result = entries->results[i];
        if (strcmp(function_of(result->spec), function) != 0)
            continue;
        for (size_t place = i; place > moved; place--)
            entries->results[place] = entries->results[place - 1];
        entries->results[moved++] = result;
    }
}

static char *with_name(const char *before, const Result *result, const char *after) {
    char *name = safe_name(result->name);
    char *whole = format_string("%s%s%s", before, name, after);
    free(name);
    return whole;
}

char *anchor_of(const Result *result) {
    return with_name(ANCHOR_PREFIX, result, "");
}

char *page_path_of(const Result *result) {
    return with_name(ENTRY_FOLDER "/", result, ".html");
}

char *address_of(const Entries *entries, const Result *result) {
    return entries_have_pages(entries) ? page_path_of(result)
                                       : with_name("#" ANCHOR_PREFIX, result, "");
}
