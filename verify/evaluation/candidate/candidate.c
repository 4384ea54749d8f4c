#include "evaluation/candidate/candidate.h"

#include "base/util/hash.h"
#include "base/util/memory.h"
#include "evaluation/candidate/code.h"
#include "evaluation/candidate/recorded.h"
#include "evaluation/external/external.h"
#include "evaluation/formula/formula.h"

static const CandidateKind *kind_for(SourceKind kind) {
    return kind == SOURCE_FORMULA   ? &formula_kind
           : kind == SOURCE_RESULTS ? &recorded_kind
           : is_compiled(kind)      ? &code_kind
                                    : &external_kind;
}

static bool prepare(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                    int timeout_seconds, Purpose purpose, Error *error) {
    *candidate = (Candidate){.kind = kind_for(spec->source_kind),
                             .spec = spec,
                             .kernels = kernels,
                             .timeout_seconds = timeout_seconds,
                             .purpose = purpose};
    return candidate->kind->prepare(candidate, error);
}

bool candidate_prepare(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                       int timeout_seconds, Error *error) {
    return prepare(candidate, spec, kernels, timeout_seconds, FOR_MEASURING, error);
}

bool candidate_prepare_timed(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                             int timeout_seconds, Error *error) {
    return prepare(candidate, spec, kernels, timeout_seconds, FOR_TIMING, error);
}

bool candidate_prepare_peers(Candidate *candidate, Error *error) {
    const Spec *spec = candidate->spec;
    candidate->peers = spec->peer_count > 0 ? allocate(spec->peer_count, sizeof(Candidate)) : NULL;
    for (size_t i = 0; i < spec->peer_count; i++)
        if (!candidate_prepare(&candidate->peers[i], &spec->peers[i], candidate->kernels,
                               candidate->timeout_seconds, error))
            return FAIL(error, "%s\nThis is in %s, which %s is compared with.", error->message,
                        spec->peers[i].name, spec->name);
    return true;
}

bool candidate_can_be_traced(const Candidate *candidate) {
    return candidate->spec->source_kind == SOURCE_C &&
           (candidate->spec->texts[KEY_SOURCE] != NULL || candidate->spec->texts[KEY_CALL] != NULL);
}

bool candidate_prepare_traced(Candidate *traced, const Candidate *candidate, Error *error) {
    const bool is_good = prepare(traced, candidate->spec, candidate->kernels,
                                 candidate->timeout_seconds, FOR_TRACING, error);
    traced->style = candidate->style;
    traced->crashes = candidate->crashes;
    return is_good;
}

void candidate_clear(Candidate *candidate) {
    for (size_t i = 0; candidate->peers != NULL && i < candidate->spec->peer_count; i++)
        candidate_clear(&candidate->peers[i]);
    free(candidate->peers);
    if (candidate->kind != NULL)
        candidate->kind->clear(candidate);
}

bool candidate_identify(const Candidate *candidate, Behaviour *behaviour, uint64_t *fingerprint,
                        Error *error) {
    return candidate->kind->identify == NULL ||
           candidate->kind->identify(candidate, behaviour, fingerprint, error);
}

bool candidate_finish(const Candidate *candidate, Fault *fault) {
    return candidate->kind->finish == NULL || candidate->kind->finish(candidate, fault);
}

uint64_t candidate_hash(const Candidate *candidate) {
    uint64_t hash =
        candidate->kind->hash != NULL ? candidate->kind->hash(candidate) : candidate->kind->is_pure;
    for (size_t i = 0; i < candidate_peer_count(candidate) && hash != 0; i++) {
        const uint64_t theirs = candidate_hash(&candidate->peers[i]);
        hash = theirs != 0 ? hash_mix(hash_mix(hash) + theirs) | 1 : 0;
    }
    return hash;
}
