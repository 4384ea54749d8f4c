/* A Diff for the terminal, and as JSON. */
#ifndef ULPSCOPE_TOOLS_DIFF_DIFF_OUTPUT_H
#define ULPSCOPE_TOOLS_DIFF_DIFF_OUTPUT_H

#include "show/text/terminal.h"
#include "store/json.h"
#include "tools/diff/diff.h"

void terminal_diff(Text *text, const Diff *diff, Palette palette);
json_t *diff_to_json(const Diff *diff);

#endif
