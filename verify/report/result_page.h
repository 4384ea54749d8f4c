/* One result's own section of the HTML report. */
#ifndef ULPSCOPE_REPORT_RESULT_PAGE_H
#define ULPSCOPE_REPORT_RESULT_PAGE_H

#include "output/page.h"
#include "plot/result_plots.h"

/* Under a heading of this level. */
void write_result_section(Page *page, const Result *result, const Plot *plots, int level);

#endif
