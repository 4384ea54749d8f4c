/* A library has no types to check. This looks for signs that its function is not one of floats. */
#ifndef ULPSCOPE_RESULT_MISTYPE_H
#define ULPSCOPE_RESULT_MISTYPE_H

#include "evaluation/runner/behaviour.h"
#include "evaluation/runner/runner.h"
#include "measure/tally.h"

/* It tries a sample, and only after a sweep whose errors are large. */
Mistype suspect_mistype(const Candidate *candidate, const Plan *plan, const Tally *tally);

#endif
