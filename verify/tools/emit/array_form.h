/* The function that takes an array. Where the special cases of a formula cost much, it tests a
 * block of inputs first, and gives ordinary ones to a shorter function with the same results. */
#ifndef ULPSCOPE_TOOLS_EMIT_ARRAY_FORM_H
#define ULPSCOPE_TOOLS_EMIT_ARRAY_FORM_H

#include "tools/emit/writer.h"

/* The finder is NULL if the ranges are not known. `steps` is what write_function has returned. */
void write_array_form(Text *text, Unit *unit, RangeFinder *finder, int steps);

#endif
