#include "tools/report/entries.h"

#include "show/text/escape.h"

#include <stdlib.h>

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
