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
    FAULT_INDEX, /* outside a table of the formula */
    FAULT_REFERENCE_INDEX,
    FAULT_KINDS
} FaultKind;

typedef struct {
    FaultKind kind;
    int number;       /* the signal, the exit status, or the seconds waited */
    Input input;      /* the first of the call that failed */
    size_t count;     /* the inputs of that call; 1 once the input is known */
    char report[768]; /* a sanitizer's or the code's own, as lines */
} Fault;

/* "crashed with SIGSEGV" and the like. */
void fault_describe(Text *text, const Fault *fault);

#endif
