/* What a report is of. */
#ifndef ULPSCOPE_TOOLS_REPORT_ENTRIES_H
#define ULPSCOPE_TOOLS_REPORT_ENTRIES_H

#include "result/result.h"

/* An approximation that could not be verified, such as code that does not build. */
typedef struct {
    const Spec *spec;
    char *message;
} Failure;

typedef struct {
    const Result **results; /* sorted; a tail is one of its own */
    size_t count;
    const Failure *failures;
    size_t failure_count;
} Entries;

/* Up to this many have their sections on the first page. */
enum { MOST_ON_ONE_PAGE = 4 };

static inline bool entries_have_pages(const Entries *entries) {
    return entries->count > MOST_ON_ONE_PAGE;
}

/* Puts the results of one function first, and keeps the order otherwise. */
void move_to_front(Entries *entries, const char *function);

/* The caller frees each of these. */
char *anchor_of(const Result *result);
/* Returns the path of the result's own page, within the report's folder. */
char *page_path_of(const Result *result);
/* Returns the address of the result's section, from the first page. */
char *address_of(const Entries *entries, const Result *result);

#define ANCHOR_PREFIX "of."
#define ENTRY_FOLDER "entries"

#endif
