/* The approximation file that `fit` prints. */
#ifndef ULPSCOPE_TOOLS_CHOOSE_FIT_FILE_H
#define ULPSCOPE_TOOLS_CHOOSE_FIT_FILE_H

#include "tools/choose/target.h"

/* `command` is on one line. */
void write_fit_file(Text *text, const Contest *contest, const char *command);

#endif
