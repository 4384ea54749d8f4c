/* The kind of candidate that is a formula. It runs on the calling thread. */
#ifndef ULPSCOPE_EVALUATION_FORMULA_FORMULA_H
#define ULPSCOPE_EVALUATION_FORMULA_FORMULA_H

#include "evaluation/runner/kind.h"

extern const CandidateKind formula_kind;

#endif
