/* The tables that compare all results. */
#ifndef ULPSCOPE_TOOLS_REPORT_SUMMARY_PAGE_H
#define ULPSCOPE_TOOLS_REPORT_SUMMARY_PAGE_H

#include "show/text/page.h"
#include "tools/report/entries.h"

/* Cells that other tables have too. */
void write_name_cell(Page *page, const Entries *entries, const Result *result);
void write_maximum_cell(Page *page, const Result *result, Metric metric);
void write_average_cell(Page *page, const Result *result, AverageKind kind);
void write_interval_cell(Page *page, const Spec *spec);
void write_verdict_cell(Page *page, const Result *result);

/* Returns one word for why a pass is not proved, such as "searched"; or NULL if it is proved. */
const char *pass_caveat(const Result *result);

void write_summary(Page *page, const Entries *entries);

#endif
