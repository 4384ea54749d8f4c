/* The rules of `steps`, `zero_sign`, `exact_cases`, `exceptions` and `errno`. They take what is
 * known of a reference, so they serve the judge and the faster ways to its answer alike. */
#ifndef ULPSCOPE_MEASURE_CONFORMANCE_RULES_H
#define ULPSCOPE_MEASURE_CONFORMANCE_RULES_H

#include "measure/judge.h"

typedef enum {
    REFERENCE_UNKNOWN,
    REFERENCE_FINITE,
    REFERENCE_NAN,
    REFERENCE_INFINITE,
    REFERENCE_OVERFLOW
} ReferenceKind;

/* All that the right flags and errno depend on beside the input. */
typedef struct {
    ReferenceKind kind;
    Answer is_tiny; /* the reference is not 0, and below the least normal number */
    /* It is no value of the type, and both its rounding and the result are below that number. */
    Answer owes_underflow;
} Circumstances;

static inline ErrnoState errno_in(Status status) {
    return status >> FLAG_COUNT < ERRNO_STATES ? (ErrnoState)(status >> FLAG_COUNT) : ERRNO_OTHER;
}

#define STATUS_REQUIREMENTS (set_of(REQUIRE_EXCEPTIONS) | set_of(REQUIRE_ERRNO))

/* Some requirements, and those of them that are not decided. */
typedef struct {
    RequirementSet broken;
    RequirementSet open;
} Findings;

/* Applies `exceptions` and `errno`, with no allowance for a flushed argument. */
Findings check_status(const Plan *plan, Input input, Circumstances circumstances, Status status);

/* Whether two inputs have the same rules in the same circumstances. */
bool have_same_status_rules(Input a, Input b);

/* Applies all that the plan checks. A mismatch is left to the tally, and does not count as a
 * violation of `steps` here. */
Point judge_conformance(Judge *judge, Probe probe);

#endif
