/* Appends a user's text so that it stays text. Control characters become spaces, except where a
 * format has a way to write them. */
#ifndef ULPSCOPE_SHOW_TEXT_ESCAPE_H
#define ULPSCOPE_SHOW_TEXT_ESCAPE_H

#include "base/util/text.h"

void escape_terminal(Text *text, const char *string);

/* Whole lines, so that a CI runner finds no command in them. */
void escape_log(Text *text, const char *lines);

/* This serves HTML too, in content and in attributes. Keeps newlines. */
void escape_xml(Text *text, const char *string);
void escape_markdown(Text *text, const char *string);

/* A quoted field, which a spreadsheet will not take for a formula. */
void escape_csv(Text *text, const char *string);

/* A quoted string, in which nothing is substituted. Use it with `noenhanced`. */
void escape_gnuplot(Text *text, const char *string);

/* One word of a POSIX shell, quoted if it needs to be. */
void escape_shell(Text *text, const char *string);

/* The message or, with `is_property`, a property of a GitHub Actions workflow command. */
void escape_annotation(Text *text, const char *string, bool is_property);

/* A file name or identifier of letters, digits, '-' and '_' only; different for different names. */
char *safe_name(const char *name);

#endif
