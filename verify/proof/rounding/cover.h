/* Proves one limit on many boxes, by halving each depth first until it holds on every part. That
 * takes no memory, so it can finish a formula with thousands of branches. */
#ifndef ULPSCOPE_PROOF_ROUNDING_COVER_H
#define ULPSCOPE_PROOF_ROUNDING_COVER_H

#include "measure/sweep/sweep.h"
#include "proof/rounding/goals.h"

typedef struct {
    Stretch inputs;
    Standing *standings; /* for each goal */
} OpenBox;

/* If the limit is proved on all of them within the work, each gets the largest bounds of its parts.
 * Otherwise none changes. The outcome does not depend on the threads. */
void cover_boxes(const Plan *plan, size_t goal, const OpenBox *boxes, size_t count,
                 double most_work, const SweepOptions *options);

#endif
