/* A result for a terminal, 80 columns wide. */
#ifndef ULPSCOPE_SHOW_TEXT_TERMINAL_H
#define ULPSCOPE_SHOW_TEXT_TERMINAL_H

#include "result/result.h"

typedef struct {
    const char *bold;
    const char *good;
    const char *bad;
    const char *plain;
} Palette;

Palette palette_for(bool uses_colour);

/* Users' text of any number of lines, each indented; the first by `first_indent`. */
void terminal_lines(Text *text, const char *lines, size_t first_indent, size_t indent);

void terminal_result(Text *text, const Result *result, Palette palette);
void terminal_binades(Text *text, const Result *result, Palette palette);
/* Writes nothing for NULL. */
void terminal_explanation(Text *text, const Spec *spec, const Explanation *explanation,
                          Palette palette);
void terminal_point(Text *text, const Spec *spec, const Point *point);
/* It follows a point, and has what the requirements ask for. */
void terminal_status(Text *text, const Spec *spec, Status status);

#endif
