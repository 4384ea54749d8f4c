/* One result's own section of the HTML report. */
#ifndef ULPSCOPE_TOOLS_REPORT_RESULT_PAGE_H
#define ULPSCOPE_TOOLS_REPORT_RESULT_PAGE_H

#include "show/plot/result_plots.h"
#include "show/text/page.h"

/* Writes the section under a heading of this level. */
void write_result_section(Page *page, const Result *result, const Plot *plots, int level);

#endif
