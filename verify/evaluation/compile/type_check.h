/* Asks the compiler whether the function has the stated types. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_TYPE_CHECK_H
#define ULPSCOPE_EVALUATION_COMPILE_TYPE_CHECK_H

#include "evaluation/compile/toolchain.h"

/* Fails if the compiler lacks a type, or if the `symbol` of a `source` is known to have others. The
 * error then names the `type` to give. */
bool check_c_types(const Toolchain *toolchain, const Unit *first, Error *error);

#endif
