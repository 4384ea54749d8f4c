/* The outcome of the gate, for CI systems. */
#ifndef ULPSCOPE_TOOLS_GATE_CI_FORMATS_H
#define ULPSCOPE_TOOLS_GATE_CI_FORMATS_H

#include "tools/gate/comparison.h"

void write_junit(Text *text, const Comparison *comparisons, size_t count);

/* A GitHub Actions workflow command, or nothing if there is nothing to say. */
void write_annotation(Text *text, const Comparison *comparison);
void write_step_summary(Text *text, const Comparison *comparisons, size_t count);

/* Each error is a failure too. */
size_t count_failures(const Comparison *comparisons, size_t count);
size_t count_errors(const Comparison *comparisons, size_t count);

#endif
