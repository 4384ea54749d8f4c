/* One way to call a function: its lines in a file, and how it does in a trial. */
#ifndef ULPSCOPE_TOOLS_INIT_ATTEMPT_H
#define ULPSCOPE_TOOLS_INIT_ATTEMPT_H

#include "tools/init/survey.h"
#include "tools/init/trial.h"

typedef struct {
    const Survey *survey;
    const Found *found;
    const MathFunction *function;
    const char *types[2]; /* of the input, and of the result */
    Element y;            /* if it is an integer beside a float; else its size is 0 */
    const char *angle;
    const char *signature;
    const char *call;  /* NULL for a `symbol`; see calls.h */
    const char *order; /* in the call, or NULL */
    const char *guess; /* NULL, or what the user should check */
    Error *cause;      /* why it did not build */
} Attempt;

static inline bool is_fixed_point(const char *type) {
    return type[0] == 'q' || starts_with(type, "uq");
}

/* Writes the lines that all orders have. `output` is 0, or 1 for the cosine of a sincos. */
void attempt_write(Text *text, const Attempt *attempt, int output);
void attempt_write_callee(Text *text, const Attempt *attempt);

/* Returns TRIAL_NEAR for any that could be run here, and runs nothing. */
Trial attempt_check(const Attempt *attempt);
Trial attempt_try(const Attempt *attempt);

#endif
