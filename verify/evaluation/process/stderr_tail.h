/* What code wrote to its standard error as it gave up, such as the text of an assertion. */
#ifndef ULPSCOPE_EVALUATION_PROCESS_STDERR_TAIL_H
#define ULPSCOPE_EVALUATION_PROCESS_STDERR_TAIL_H

#include "base/util/text.h"

/* Whoever waits for a process looks at it this often. */
enum { TICK_MILLISECONDS = 100 };

/* Adds what is waiting, and keeps only the last of many messages. At the end of the stream it
 * closes the descriptor and sets it to -1. False if nothing was waiting. */
bool take_messages(int *descriptor, Text *messages);

/* Adds all that a process has left behind. */
void take_last_messages(int *descriptor, Text *messages);

/* Appends a few lines of the messages, without the name of the program before them. */
void append_stderr_tail(Text *lines, const char *messages, const char *program);

#endif
