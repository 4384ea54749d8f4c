/* What code wrote to its standard error as it gave up, such as the text of an assertion. */
#ifndef ULPSCOPE_EVALUATION_PROCESS_STDERR_TAIL_H
#define ULPSCOPE_EVALUATION_PROCESS_STDERR_TAIL_H

#include "base/util/text.h"

/* Appends a few lines of the messages, without the name of the program before them. */
void append_stderr_tail(Text *lines, const char *messages, const char *program);

#endif
