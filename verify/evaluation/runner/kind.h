/* What a kind of candidate must do. A new kind fills one CandidateKind, and candidate.c picks it.
 * Everybody else goes through candidate.h and runner.h. */
#ifndef ULPSCOPE_EVALUATION_RUNNER_KIND_H
#define ULPSCOPE_EVALUATION_RUNNER_KIND_H

#include "base/system/sections.h"
#include "evaluation/instrument/sites.h"
#include "evaluation/kernel/kernels.h"
#include "evaluation/runner/behaviour.h"
#include "evaluation/runner/exclusion.h"

typedef struct CandidateKind CandidateKind;

typedef enum {
    FOR_MEASURING,
    FOR_TIMING, /* it has each LoopKind */
    FOR_TRACING /* it reports its comparisons, and only helps to choose inputs */
} Purpose;

/* The approximation, ready to run. `Candidate candidate = {0}` is empty. */
typedef struct Candidate {
    const CandidateKind *kind;
    const Spec *spec;
    const Kernels *kernels;
    int timeout_seconds;
    Purpose purpose;
    const TraceSites *sites; /* for tracing */
    CallStyle style;         /* A copy with another one shares the rest. */
    bool sees_position;      /* a result may depend on its place in an array */
    const char *warnings;    /* from building it, as lines; or NULL */
    const Crashes
        *crashes; /* that its runners leave out, or NULL. Such a copy shares the rest too */
    const Recording *recording; /* its results, if it has only recorded ones; else NULL */
    const Recording
        *only_inputs;        /* NULL if it is swept or searched. Such a copy shares the rest too */
    struct Candidate *peers; /* one for each of the Spec's, once they are prepared; else NULL */
    void *state;
} Candidate;

static inline size_t candidate_peer_count(const Candidate *candidate) {
    return candidate->peers != NULL && candidate->style != STYLE_MIXED ? candidate->spec->peer_count
                                                                       : 0;
}

/* A runner keeps two batches, so that one can hold the negatives of the other. */
enum { BATCH_SLOTS = 2 };

/* Another process is given at most this many inputs at once. */
enum { LARGEST_BATCH = 1 << 18 };

/* Beside a tail, a call of the body has this many inputs, and then copies of the last: more than
 * any unrolled loop is wide. */
enum { BODY_INPUTS = RUN_SIZE / 2, WIDEST_BODY = 256 };

/* Gets results from a candidate. Each thread needs its own. `Runner runner = {0}` is empty. */
typedef struct {
    const Candidate *candidate;
    size_t batch_size;
    Stretch batches[BATCH_SLOTS]; /* whose results are ready */
    const Fault *fault;           /* the first that it has met, or of the kind FAULT_NONE */
    Exclusion *exclusion;         /* whoever gives it inputs asks this first */
    void *state;
} Runner;

/* Where a runner wants the bits of one argument, for up to LONGEST_LIST inputs. */
typedef struct {
    void *bits;
    size_t size; /* of each */
} ArgumentList;

/* The contracts are those of the functions in candidate.h and runner.h. */
struct CandidateKind {
    /* A result depends on nothing but its input, and the runner goes on after a fault. */
    bool is_pure;
    /* A kind may leave out identify, hash, finish and observe, and a pure one fetch. */
    bool (*prepare)(Candidate *candidate, Error *error);
    void (*clear)(Candidate *candidate);
    bool (*identify)(const Candidate *candidate, Behaviour *behaviour, uint64_t *fingerprint,
                     Error *error);
    uint64_t (*hash)(const Candidate *candidate);
    bool (*finish)(const Candidate *candidate, Fault *fault);
    bool (*start)(Runner *runner, Error *error);
    void (*stop)(Runner *runner);
    bool (*fetch)(Runner *runner, Stretch inputs, size_t slot);
    Word *(*results)(Runner *runner, Ordinal first, size_t count, Word *room);
    ArgumentList (*list)(const Runner *runner, Variable variable);
    /* Runs the first inputs of the lists. */
    bool (*evaluate)(Runner *runner, size_t count, size_t per_call, double *results);
    /* It is NULL for a kind that has no flags and no errno. */
    bool (*take_statuses)(Runner *runner, size_t count, Status *statuses);
    /* These two are NULL for a kind whose insides cannot be seen. */
    const Trace *(*trace)(Runner *runner, size_t count);
    void (*read_sections)(const Candidate *candidate, Sections *sections);
    void (*observe)(const Runner *runner, Behaviour *behaviour);
    /* It is NULL for a kind that has no faults. */
    bool (*locate_fault)(const Runner *failed, Ordinal first, Fault *fault, Error *error);
};

#endif
