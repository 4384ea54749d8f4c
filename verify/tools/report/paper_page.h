/* The paper's numbers beside ours. */
#ifndef ULPSCOPE_TOOLS_REPORT_PAPER_PAGE_H
#define ULPSCOPE_TOOLS_REPORT_PAPER_PAGE_H

#include "show/plot/plot.h"
#include "show/text/page.h"
#include "tools/paper/paper.h"

/* Writes the paper's result and its figure, for the first page of a report. */
void write_paper_lead(Page *page, const Paper *paper, const Plot *figures);

/* In Markdown it is a document of its own, and `figures` is NULL. */
void write_paper_section(Page *page, const Paper *paper, const Plot *figures);

#endif
