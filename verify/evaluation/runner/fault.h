/* How the approximation, or a table of its reference, failed to give a result. */
#ifndef ULPSCOPE_EVALUATION_RUNNER_FAULT_H
#define ULPSCOPE_EVALUATION_RUNNER_FAULT_H

#include "base/number/numerics.h"
#include "base/util/text.h"

typedef enum {
    FAULT_NONE,
    FAULT_CRASH,
    FAULT_EXIT,
    FAULT_HANG,
    FAULT_SANITIZER,
    FAULT_INDEX,    /* outside a table of the formula */
    FAULT_OVERFLOW, /* of a formula on integers */
    FAULT_REFERENCE_INDEX,
    FAULT_EXCEPTION,
    FAULT_SHORT_ANSWER, /* these three are of a `command` */
    FAULT_EXTRA_OUTPUT,
    FAULT_UNFLUSHED,
    FAULT_RECORDED_TWICE, /* only of a peer */
    FAULT_KINDS
} FaultKind;

typedef struct {
    FaultKind kind;
    int number;   /* the signal, the exit status, or the seconds waited */
    Input input;  /* the first of the call that failed */
    size_t count; /* the inputs of that call; 1 once the input is known, 0 if no call is to blame */
    char report[768]; /* a sanitizer's or the code's own, as lines */
} Fault;

/* Whether the call ended of itself, at once. A hang would cost its timeout at each further try.
 */
static inline bool is_crash(const Fault *fault) {
    return fault->kind == FAULT_CRASH || fault->kind == FAULT_EXIT ||
           fault->kind == FAULT_SANITIZER || fault->kind == FAULT_EXCEPTION;
}

static inline bool is_timeout(const Fault *fault) {
    return fault->kind == FAULT_HANG || fault->kind == FAULT_UNFLUSHED;
}

/* Takes the status that waitpid gives. */
Fault fault_of_status(int status);

/* An input that crashes the code, in a box of inputs that is left out with it. Those of the box
 * that were tried crash too. */
typedef struct {
    FaultKind kind;
    int number;
    Place place;
    Stretch sides[MAX_ARITY];
} Crash;

enum { MOST_CRASHES = 8 };

typedef struct {
    Crash all[MOST_CRASHES]; /* the lowest first */
    size_t count;
    bool has_more; /* whatever work met another crash is then left out whole */
} Crashes;

/* Adds it in its place, unless it is known. With no room, the highest only counts as more. */
void crashes_add(Crashes *crashes, Crash crash);

/* "crashed with SIGSEGV" and the like. */
void fault_describe(Text *text, const Fault *fault);

#endif
