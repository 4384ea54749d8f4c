/* Times an approximation on this machine, beside libm. */
#ifndef ULPSCOPE_TOOLS_TIMING_TIMING_H
#define ULPSCOPE_TOOLS_TIMING_TIMING_H

#include "measure/sweep/sweep.h"
#include "result/speed.h"

/* NULL on an error, and `has_fault` then says whether the code crashed or hung. Unless they are
 * NULL, the flags replace those of a formula. */
Speed *measure_speed(const Spec *spec, const char *formula_flags, const SweepOptions *options,
                     bool *has_fault, Error *error);

#endif
