/* From a spectrum to SFDR and THD, and to the verdicts on them. */
#ifndef ULPSCOPE_RESULT_DISTORTION_H
#define ULPSCOPE_RESULT_DISTORTION_H

#include "result/result.h"

/* For a result that has its cells. */
void take_distortion(Result *result, const Spectrum *measured);

/* Call it once the distortion is in the result. */
void decide_level(const Result *result, Verdict *verdict);

#endif
