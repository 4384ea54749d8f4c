/* Decides each requirement and claim. */
#ifndef ULPSCOPE_RESULT_VERDICT_H
#define ULPSCOPE_RESULT_VERDICT_H

#include "result/measurement.h"
#include "result/result.h"

/* Sets the verdicts and `passes`, once the rest of the result is there. */
void reach_verdicts(Result *result, const Measurement *measurement, Judge *judge);

#endif
