/* The functions that a reference may call. A new one is one row in functions.c. */
#ifndef ULPSCOPE_CALCULUS_FUNCTIONS_FUNCTIONS_H
#define ULPSCOPE_CALCULUS_FUNCTIONS_FUNCTIONS_H

#include "calculus/functions/function.h"
#include "calculus/functions/series_functions.h"

/* NULL if there is none. */
const Function *function_named(const char *name);

/* NULL past the last. */
const Function *function_at(size_t index);

/* NULL for a function with steps. */
SeriesFunction *function_series(const Function *function);

#endif
