/* Finds which of many calls compile, with a few passes of the compiler's front end. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_CALL_FILTER_H
#define ULPSCOPE_EVALUATION_COMPILE_CALL_FILTER_H

#include "evaluation/compile/toolchain.h"

/* Leaves the calls that compile in place of the spec's own. The unit is preprocessed. If none is
 * left, the error says why the first one failed. */
bool filter_calls(const Toolchain *toolchain, const Unit *unit, List *calls, Error *error);

#endif
