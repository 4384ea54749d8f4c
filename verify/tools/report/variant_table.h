/* A report's table of functions by variants. */
#ifndef ULPSCOPE_TOOLS_REPORT_VARIANT_TABLE_H
#define ULPSCOPE_TOOLS_REPORT_VARIANT_TABLE_H

#include "show/text/page.h"
#include "tools/report/entries.h"

/* Writes nothing unless an entry is a variant. */
void write_variant_table(Page *page, const Entries *entries);

#endif
