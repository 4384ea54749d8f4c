/* The kind of candidate that is a file of `results`. It looks each result up. */
#ifndef ULPSCOPE_EVALUATION_CANDIDATE_RECORDED_H
#define ULPSCOPE_EVALUATION_CANDIDATE_RECORDED_H

#include "evaluation/runner/kind.h"

/* An input that is not recorded gets a result that means nothing. */
extern const CandidateKind recorded_kind;

#endif
