/* For each function, the approximations that are worth having. */
#ifndef ULPSCOPE_TOOLS_REPORT_CHOICE_PAGE_H
#define ULPSCOPE_TOOLS_REPORT_CHOICE_PAGE_H

#include "show/plot/plot.h"
#include "show/text/page.h"
#include "tools/report/entries.h"

enum { GROUP_PLOTS = 2 };

/* Returns "sin", or "sin in float16". The caller frees it. */
char *group_name(const Spec *spec);

/* Returns the address of the section of the group that starts at this index, or NULL if it has
 * none. The caller frees it. */
char *choices_address(const Entries *entries, size_t first);

/* The plots of a group start at GROUP_PLOTS times the index of its first result. */
void plot_choices(Plot *plots, const Entries *entries);

/* Writes nothing if no function has anything to choose from. */
void write_choices(Page *page, const Entries *entries, const Plot *plots);

#endif
