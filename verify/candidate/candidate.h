/* The approximation, ready to run: a formula's program, or code and a command that serves it. */
#ifndef ULPSCOPE_CANDIDATE_CANDIDATE_H
#define ULPSCOPE_CANDIDATE_CANDIDATE_H

#include "candidate/build.h"
#include "candidate/child.h"
#include "candidate/program.h"

typedef struct {
    const Spec *spec;
    const Kernels *kernels;
    Program program;
    Build build; /* empty for a library that the loader runs */
    Server server;
    Word *words;  /* for each bit pattern of a result of under 32 bits */
    bool is_tail; /* each call has one input. A copy with this set shares the rest */
} Candidate;

/* Whether this processor has the vectors. */
bool has_registers_for(const Signature *signature);

/* Compiles what needs it. Call candidate_clear whatever the outcome. */
bool candidate_prepare(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                       int timeout_seconds, Error *error);
/* The same for code, with each LoopKind. Even a library then needs a compiler. */
bool candidate_prepare_timed(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                             int timeout_seconds, Error *error);
void candidate_clear(Candidate *candidate);

static inline bool candidate_is_code(const Candidate *candidate) {
    return candidate->spec->formula == NO_NODE;
}

static inline bool candidate_is_built(const Candidate *candidate) {
    return candidate->build.compiler != NULL;
}

#endif
