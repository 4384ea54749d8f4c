/* The reference as a C programmer would write it with libm. */
#ifndef ULPSCOPE_TIMING_LIBM_CALL_H
#define ULPSCOPE_TIMING_LIBM_CALL_H

#include "spec/spec.h"

/* An expression in x and any y, of doubles for float64 and else of floats. NULL if it needs a
 * function that libm lacks. The caller frees it. */
char *libm_call_for(const Spec *spec);

#endif
