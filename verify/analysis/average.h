/* From a measurement's moments to its averages, and to the verdict on an `rms`. */
#ifndef ULPSCOPE_ANALYSIS_AVERAGE_H
#define ULPSCOPE_ANALYSIS_AVERAGE_H

#include "analysis/result.h"
#include "sweep/moments.h"

/* For a result that has its counts and maxima. */
void take_average(Result *result, const Moments *moments);

/* After that. */
void decide_rms(const Result *result, Verdict *verdict);

#endif
