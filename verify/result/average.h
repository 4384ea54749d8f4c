/* From a measurement's moments to its averages, and to the verdict on an `rms`. */
#ifndef ULPSCOPE_RESULT_AVERAGE_H
#define ULPSCOPE_RESULT_AVERAGE_H

#include "measure/average/moments.h"
#include "result/result.h"

/* For a result that has its counts and maxima. */
void take_average(Result *result, const Moments *moments);

/* Call it once the averages are in the result. */
void decide_rms(const Result *result, Verdict *verdict);

#endif
