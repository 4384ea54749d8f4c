/* Makes an approximation of any kind ready to run. Threads share the candidate, and each gets
 * its results from a Runner of its own. */
#ifndef ULPSCOPE_EVALUATION_CANDIDATE_CANDIDATE_H
#define ULPSCOPE_EVALUATION_CANDIDATE_CANDIDATE_H

#include "evaluation/runner/runner.h"

/* Compiles what needs it. Call candidate_clear whatever the outcome. */
bool candidate_prepare(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                       int timeout_seconds, Error *error);
/* Prepares code with each LoopKind. Even a library then needs a compiler. */
bool candidate_prepare_timed(Candidate *candidate, const Spec *spec, const Kernels *kernels,
                             int timeout_seconds, Error *error);
/* Adds them to a candidate that has been prepared. */
bool candidate_prepare_peers(Candidate *candidate, Error *error);
bool candidate_can_be_traced(const Candidate *candidate);
/* Builds the code of a candidate a second time. */
bool candidate_prepare_traced(Candidate *traced, const Candidate *candidate, Error *error);
void candidate_clear(Candidate *candidate);

/* Says how it was built and where it comes from. The fingerprint is of the code under test. */
bool candidate_identify(const Candidate *candidate, Behaviour *behaviour, uint64_t *fingerprint,
                        Error *error);

/* Ends the processes that its runners share, while none is in a call. False if that shows that
 * results were not what they seemed. Results count only once this has been asked. */
bool candidate_finish(const Candidate *candidate, Fault *fault);

/* Returns a hash of all that its and its peers' results depend on beside their Specs, or 0 if that
 * is not known. */
uint64_t candidate_hash(const Candidate *candidate);

#endif
