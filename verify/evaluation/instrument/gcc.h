/* gcc calls a hook before each comparison, which gets the operands but neither the place nor the
 * relation. Its dump has those, and without optimisation has the calls in the order of the
 * assembly. So each call is sent to a stub of its own. */
#ifndef ULPSCOPE_EVALUATION_INSTRUMENT_GCC_H
#define ULPSCOPE_EVALUATION_INSTRUMENT_GCC_H

#include "evaluation/instrument/sites.h"

/* With these it prints the assembly on its output, and the dump as its messages. */
#define GCC_TRACING_OPTIONS                                                                        \
    "-S -g0 -fsanitize-coverage=trace-cmp -fdump-tree-optimized-lineno=stderr -o -"

/* Adds the sites and their stubs. False if the two texts do not agree. */
bool instrument_assembly(const char *assembly, const char *dump, TraceSites *sites,
                         Text *instrumented);

#endif
