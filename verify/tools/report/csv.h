#ifndef ULPSCOPE_TOOLS_REPORT_CSV_H
#define ULPSCOPE_TOOLS_REPORT_CSV_H

#include "result/result.h"

/* One row for each result. */
void write_summary_csv(Text *text, const Result *const *results, size_t count);

/* One row for each cell of the envelope. */
void write_envelope_csv(Text *text, const Result *result);

#endif
