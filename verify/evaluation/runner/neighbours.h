/* What the other lanes of a call hold under the key `neighbours`. */
#ifndef ULPSCOPE_EVALUATION_RUNNER_NEIGHBOURS_H
#define ULPSCOPE_EVALUATION_RUNNER_NEIGHBOURS_H

#include "evaluation/harness/mailbox.h"
#include "evaluation/runner/exclusion.h"

/* The inputs of one call, of which one is being looked at. */
typedef struct {
    Input inputs[MOST_LANES];
    size_t count; /* 0 if they are not known */
    size_t lane;
} CallLanes;

/* Returns the lanes of a vector. An array counts as the widest vector. */
static inline size_t signature_lanes(const Signature *signature) {
    return signature->lanes > 0 ? (size_t)signature->lanes : signature_most_lanes(signature);
}

/* Returns one of the NEIGHBOUR_VECTORS. The exclusion is of `except` alone. */
CallLanes neighbour_vector(const Spec *spec, Exclusion *exclusion, size_t index);

/* Returns the call that an input gets in the style STYLE_MIXED. */
CallLanes mixed_lanes_of(const Spec *spec, Input input);

#endif
