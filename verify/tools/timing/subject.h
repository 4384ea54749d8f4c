/* A program to be timed: an approximation's code, its formula as C, or libm's call. */
#ifndef ULPSCOPE_TOOLS_TIMING_SUBJECT_H
#define ULPSCOPE_TOOLS_TIMING_SUBJECT_H

#include "evaluation/candidate/code.h"
#include "evaluation/runner/runner.h"
#include "measure/sweep/sweep.h"
#include "result/speed.h"

/* `Subject subject = {0}` may be cleared too. It must not move once it is started. */
typedef struct Subject {
    Spec own; /* for C that is written here */
    char *scratch;
    Candidate candidate;
    Runner runners[ORDER_COUNT]; /* each keeps its inputs */
    struct Subject *array;       /* of a formula: its array form, which gives the throughput */
} Subject;

/* Unless they are NULL, the flags replace those of a formula. Call subject_clear whatever the
 * outcome. */
bool subject_start(Subject *subject, const Spec *spec, const char *formula_flags,
                   const SweepOptions *options, Error *error);

/* Builds the reference from the best functions that libm has, with the compiler, the flags and the
 * modes of the subject `ours`. Sets `call` to its C, for the caller to free, or to NULL if there is
 * none. */
bool subject_start_libm(Subject *subject, const Spec *spec, const Subject *ours, char **call,
                        const SweepOptions *options, Error *error);

void subject_clear(Subject *subject);

#endif
