/* The kind of candidate that is a formula. It runs on the calling thread. */
#ifndef ULPSCOPE_CANDIDATE_FORMULA_H
#define ULPSCOPE_CANDIDATE_FORMULA_H

#include "candidate/kind.h"

extern const CandidateKind formula_kind;

#endif
