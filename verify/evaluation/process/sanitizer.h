/* Code that is built with -fsanitize: makes its first report end it, and reads that report. */
#ifndef ULPSCOPE_EVALUATION_PROCESS_SANITIZER_H
#define ULPSCOPE_EVALUATION_PROCESS_SANITIZER_H

#include "base/util/list.h"
#include "base/util/text.h"

/* Adds NAME=value for each sanitizer, with the user's own options first. */
void sanitizer_add_settings(List *environment);

/* Appends the lines of a report that say what happened and where, if standard error ends in one.
 * They are the same in every run: addresses and the program's temporary path are left out. */
void sanitizer_summarise(Text *summary, const char *messages, const char *program);

#endif
