/* The reference as a C programmer would write it with libm. */
#ifndef ULPSCOPE_TOOLS_TIMING_LIBM_CALL_H
#define ULPSCOPE_TOOLS_TIMING_LIBM_CALL_H

#include "definition/spec.h"

/* What a C library has beyond C99 and POSIX, from the most down. */
typedef enum { LIBM_WITH_HALF_TURNS, LIBM_WITH_EXP10, LIBM_PLAIN, LIBM_KINDS } LibmKind;

/* An expression in x and any y, of doubles for float64 and else of floats. NULL if it needs a
 * function that libm lacks. The caller frees it. */
char *libm_call_for(const Spec *spec, LibmKind kind);

#endif
