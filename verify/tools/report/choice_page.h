/* The answer with which a report opens: for each function, the choices worth having. */
#ifndef ULPSCOPE_TOOLS_REPORT_CHOICE_PAGE_H
#define ULPSCOPE_TOOLS_REPORT_CHOICE_PAGE_H

#include "show/plot/plot.h"
#include "show/text/page.h"
#include "tools/report/entries.h"

enum { GROUP_PLOTS = 2 };

/* The plots of a group start at GROUP_PLOTS times the index of its first result. */
void plot_choices(Plot *plots, const Entries *entries);

/* Nothing, if no function has anything to choose from. */
void write_choices(Page *page, const Entries *entries, const Plot *plots);

#endif
