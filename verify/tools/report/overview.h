/* What a report opens with: how many entries pass, each failure, and the list of functions. */
#ifndef ULPSCOPE_TOOLS_REPORT_OVERVIEW_H
#define ULPSCOPE_TOOLS_REPORT_OVERVIEW_H

#include "show/text/page.h"
#include "tools/report/entries.h"

void write_outcome(Page *page, const Entries *entries);

/* Writes nothing if all entries are of one function. */
void write_function_list(Page *page, const Entries *entries);

#endif
