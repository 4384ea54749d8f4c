/* Writes each operation of a formula so that it gives the same bits. */
#ifndef ULPSCOPE_TOOLS_EMIT_STEPS_H
#define ULPSCOPE_TOOLS_EMIT_STEPS_H

#include "tools/emit/writer.h"

/* With `is_ordinary` it leaves out each choice that the ranges decide, and its result is only
 * stored. The ranges may otherwise be NULL. Returns the count of its steps. */
int write_function(Text *text, Unit *unit, const Expr *formula, const Reach *ranges,
                   const char *name, bool is_ordinary);
/* Appends the parameters, each by this spelling, in the order of a call. */
void write_parameters(Text *text, const Unit *unit, const char *spelling);

#endif
