/* Turns a measurement into a result, with the proofs and the verdicts. It never runs the
 * candidate. */
#ifndef ULPSCOPE_RESULT_CONCLUSION_H
#define ULPSCOPE_RESULT_CONCLUSION_H

#include "result/measurement.h"
#include "result/result.h"

/* When a formula is analysed in real arithmetic. */
typedef enum {
    EXACT_ALWAYS,
    EXACT_IF_REQUIRED,  /* by a requirement, or for the proof that goes with a search */
    EXACT_WITHOUT_PROOF /* only for a requirement */
} ExactPolicy;

/* It runs no code under test; the options are for a long proof. Call result_clear whatever the
 * outcome. */
bool conclude(Result *result, const Measurement *measurement, const SweepOptions *options,
              ExactPolicy policy, Error *error);

/* These three are the steps of that which need no errors. A frame is a Result without figures. */
Result frame_of(const Measurement *measurement);
bool has_tried_some(const Result *result, const Measurement *measurement, Error *error);
void judge_instability(Result *result, Judge *judge);

/* Measures, and then concludes. */
bool analyse_spec(Result *result, const Spec *spec, const SweepOptions *options, ExactPolicy policy,
                  Error *error);

#endif
