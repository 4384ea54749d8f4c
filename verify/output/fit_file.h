/* The approximation file that `fit` prints. */
#ifndef ULPSCOPE_OUTPUT_FIT_FILE_H
#define ULPSCOPE_OUTPUT_FIT_FILE_H

#include "fit/target.h"

/* `command` is on one line. */
void write_fit_file(Text *text, const Contest *contest, const char *command);

#endif
