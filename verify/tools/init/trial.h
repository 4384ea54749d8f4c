/* Tells a function's type, or the unit of its angle, by trying it. */
#ifndef ULPSCOPE_TOOLS_INIT_TRIAL_H
#define ULPSCOPE_TOOLS_INIT_TRIAL_H

#include "definition/spec.h"

/* These go from the worst to the best. */
typedef enum {
    TRIAL_REFUSED, /* its lines are no approximation */
    TRIAL_NO_REGISTERS,
    TRIAL_UNBUILT,
    TRIAL_CRASHED,
    TRIAL_ILLEGAL, /* it has an instruction that the processor lacks */
    TRIAL_FAR,
    TRIAL_NEAR /* it is within a fifth of the reference at three inputs below 1 */
} Trial;

/* Builds it and runs it. The cause is set for TRIAL_UNBUILT. */
Trial try_function(const Spec *spec, Error *cause);

#endif
