/* Standard output for results, and standard error for progress and warnings. */
#ifndef ULPSCOPE_UI_CONSOLE_H
#define ULPSCOPE_UI_CONSOLE_H

#include "measure/sweep/sweep.h"
#include "result/speed.h"
#include "show/text/terminal.h"

/* Writes the text and clears it. A failed write is an error. */
bool console_print(Text *text, Error *error);

/* The same for a line that a CI runner is meant to obey; no other can pass for one. */
bool console_print_command(Text *text, Error *error);

/* Lines for standard error. */
void console_warn(const char *lines);

Palette console_palette(void);

/* Shows progress if standard error is a terminal, and warnings in any case. */
Observer console_observer(Spec *spec);

/* Warns if some times do not support a speed-up. */
void console_warn_of_speed(const char *name, const Speed *speed);

#endif
