/* Makes compiled code ready to run: it builds a program, or sets up the loader for a library. */
#ifndef ULPSCOPE_EVALUATION_CANDIDATE_CODE_SETUP_H
#define ULPSCOPE_EVALUATION_CANDIDATE_CODE_SETUP_H

#include "evaluation/compile/build.h"
#include "evaluation/process/child.h"
#include "evaluation/runner/decoder.h"
#include "evaluation/runner/kind.h"

typedef struct {
    Build build;        /* empty for a library that the loader runs */
    Executable library; /* of Rust, which the loader runs too */
    Server server;
    Decoder decoder;
} Code;

/* The candidate must be of the kind `code_kind`. */
static inline const Code *code_of(const Candidate *candidate) {
    return candidate->state;
}

/* Whether this processor has the vectors. */
bool has_registers_for(const Signature *signature);

bool code_prepare(Candidate *candidate, Error *error);
void code_clear(Candidate *candidate);

#endif
