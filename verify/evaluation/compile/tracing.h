/* Compiles a unit so that it reports its comparisons. It is not optimised, so that they stay those
 * of the source. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_TRACING_H
#define ULPSCOPE_EVALUATION_COMPILE_TRACING_H

#include "evaluation/compile/toolchain.h"
#include "evaluation/instrument/sites.h"

/* Writes the unit's object, and adds its sites. `code` is as for toolchain_compile. */
bool compile_traced(const Toolchain *toolchain, const Unit *unit, const Text *code,
                    TraceSites *sites, Error *error);

/* Names each file as the user would: from the approximation's folder if it is one of `sources`, and
 * else as "". */
void name_files_of_sites(const Toolchain *toolchain, const List *sources, TraceSites *sites);

#endif
