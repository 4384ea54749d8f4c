/* Writes the files of a report. */
#ifndef ULPSCOPE_TOOLS_REPORT_REPORT_H
#define ULPSCOPE_TOOLS_REPORT_REPORT_H

#include "tools/paper/paper.h"
#include "tools/report/entries.h"

typedef struct {
    const char *folder;
    const char *plot_folder;
    const Paper *paper; /* NULL to leave it out */
} ReportSettings;

/* If gnuplot fails, all else is still written, and then that is the error. */
bool write_report(const ReportSettings *settings, const Result *results, size_t result_count,
                  const Failure *failures, size_t failure_count, Error *error);

/* FOLDER/paper.md. */
bool write_paper_markdown(const Paper *paper, const char *folder, Error *error);

#endif
