/* How compiled code was built, and how it behaved apart from its errors. Plain data. */
#ifndef ULPSCOPE_EVALUATION_RUNNER_BEHAVIOUR_H
#define ULPSCOPE_EVALUATION_RUNNER_BEHAVIOUR_H

#include "definition/spec.h"
#include "evaluation/harness/mailbox.h"
#include "evaluation/runner/fault.h"
#include "evaluation/runner/neighbours.h"

typedef enum {
    STABLE,
    DEPENDS_ON_POSITION,
    DEPENDS_ON_HISTORY,
    RECORDED_TWICE,
    INSTABILITY_KINDS
} InstabilityKind;

typedef struct {
    InstabilityKind kind;
    Input input;
    double results[2];
    CallLanes lanes;     /* that give the second result, where copies of the input give the first */
    uint64_t lines[2];   /* on which the results are recorded */
    bool needs_no_other; /* recheck_input finds it too */
} Instability;

/* The signs go from the weakest to the strongest. */
typedef enum {
    MISTYPE_NONE,
    MISTYPE_UNCHANGED, /* the inputs come back as they went in */
    MISTYPE_DOUBLE,    /* called with doubles, it is far nearer to the reference */
    MISTYPE_KINDS
} Mistype;

extern const char *const mode_names[MODE_COUNT];

/* What a search or a sample has learnt from the inside of the code. */
typedef struct {
    bool is_traced;       /* or that was tried */
    char *obstacle;       /* why not all that could be traced was; or NULL */
    bool has_met_crashes; /* so many that they are the obstacle */
    uint64_t reached;     /* comparisons in the user's own files */
    List one_way;         /* `file:line` for each of those that was never seen to go both ways */
    uint64_t constants;   /* words of its data that may be numbers */
    uint64_t constants_tried;
} Insight;

/* What is known of recorded results. */
typedef struct {
    bool is_sparse; /* some inputs of the intervals have none */
    bool has_sparse_peer;
    bool has_few_digits;
    uint64_t rows;
    uint64_t outside;   /* rows */
    uint64_t conflicts; /* inputs with two results */
    uint64_t hash;      /* of the inputs that are judged. Baselines hold it, so it is fixed */
    uint64_t judged[MAX_REQUIREMENTS]; /* the inputs on which each can be */
} RecordedFacts;

/* `Behaviour behaviour = {0}` is that of a formula. */
typedef struct {
    char *compiler; /* NULL unless the code was built */
    char *flags;
    char *supplier;     /* the files that the function comes from */
    uint64_t code_hash; /* see hash_code */
    bool is_sanitized;
    unsigned modes;
    Fault fault;     /* the first */
    Crashes crashes; /* that were left out, so as to go on */
    bool is_partial; /* in spite of the fault there are figures, of the other inputs */
    Instability instability;
    Overrun overrun;
    Mistype mistype;
    Insight insight;
    RecordedFacts recorded;
    List peer_names;
    Fault peer_fault; /* which has cut the comparison with a peer short */
    size_t faulty_peer;
} Behaviour;

/* Some kernels ask their callers for room, so an overrun fails only with `tail`, which promises
 * any length, or with a sanitizer. */
static inline bool behaviour_fails_by_overrun(const Behaviour *behaviour, const Spec *spec) {
    return behaviour->overrun.length > 0 && (spec->has_tail || behaviour->is_sanitized);
}

static inline bool behaviour_allows_figures(const Behaviour *behaviour) {
    return behaviour->fault.kind == FAULT_NONE || behaviour->is_partial;
}

Insight insight_copy(const Insight *insight);
void insight_clear(Insight *insight);

Behaviour behaviour_copy(const Behaviour *behaviour);
void behaviour_clear(Behaviour *behaviour);

#endif
