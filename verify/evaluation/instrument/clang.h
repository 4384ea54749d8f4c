/* The hooks of clang leave out the comparisons of floats. So a call is written into its
 * intermediate language before each comparison. */
#ifndef ULPSCOPE_EVALUATION_INSTRUMENT_CLANG_H
#define ULPSCOPE_EVALUATION_INSTRUMENT_CLANG_H

#include "evaluation/instrument/sites.h"

/* With these it prints that language, with plain comparisons. */
#define CLANG_TRACING_OPTIONS                                                                      \
    "-S -emit-llvm -gline-tables-only -fno-rounding-math -ffp-exception-behavior=ignore -o -"

void instrument_llvm(const char *module, TraceSites *sites, Text *instrumented);

#endif
