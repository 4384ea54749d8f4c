#include "evaluation/candidate/candidate.h"

#include "evaluation/candidate/code.h"
#include "evaluation/formula/formula.h"

static bool prepare(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                    int timeout_seconds, bool is_timed, Error *error) {
    *candidate = (Candidate){.kind = spec_has_formula(spec) ? &formula_kind : &code_kind,
                             .spec = spec,
                             .kernels = kernels,
                             .timeout_seconds = timeout_seconds,
                             .is_timed = is_timed};
    return candidate->kind->prepare(candidate, error);
}

bool candidate_prepare(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                       int timeout_seconds, Error *error) {
    return prepare(candidate, spec, kernels, timeout_seconds, false, error);
}

bool candidate_prepare_timed(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                             int timeout_seconds, Error *error) {
    return prepare(candidate, spec, kernels, timeout_seconds, true, error);
}

void candidate_clear(Candidate *candidate) {
    if (candidate->kind != NULL)
        candidate->kind->clear(candidate);
}

bool candidate_identify(const Candidate *candidate, Behaviour *behaviour, uint64_t *fingerprint,
                        Error *error) {
    return candidate->kind->is_pure ||
           candidate->kind->identify(candidate, behaviour, fingerprint, error);
}

uint64_t candidate_hash(const Candidate *candidate) {
    return candidate->kind->is_pure ? 1 : candidate->kind->hash(candidate);
}
