/* Whether the results are still those that a baseline was made from. A sweep's checksum settles
 * that. A search tries too little, so a larger figure may be a regression or a luckier search. */
#ifndef ULPSCOPE_TOOLS_GATE_EVIDENCE_H
#define ULPSCOPE_TOOLS_GATE_EVIDENCE_H

#include "definition/where.h"
#include "measure/sweep/sweep.h"
#include "result/result.h"
#include "store/baseline.h"

typedef enum {
    RESULTS_SAME, /* so is the code, or else every input was compared */
    CODE_UNKNOWN, /* no result was seen to differ, and the baseline has no hash of the code */
    CODE_DIFFERS, /* no result was seen to differ, but the code has changed */
    RESULTS_DIFFER
} Sameness;

typedef struct {
    Sameness sameness;
    bool is_repeated; /* the baseline's own search was run again */
    bool is_worse;    /* a search has found what the baseline's witnesses do not explain */
} Evidence;

/* Names what the figures are defined by, if that has changed; else NULL. */
const char *changed_definition(const Spec *a, const Spec *b);

/* Looks for an input that is excepted now, and was tried before. */
Whereabouts find_newly_excepted(const Spec *now, const Spec *before);

/* Whether the outer intervals have every input of the inner ones. */
bool intervals_cover(const Spec *outer, const Spec *inner);

/* The same, and none of them is excepted that the inner one tries. */
bool covers(const Spec *outer, const Spec *inner);

/* Returns what a search or a sample needs to compare itself with a baseline. The witnesses are
 * those of all parts that are still inputs, and the caller clears them. */
Hints hints_from_baseline(const Baseline *baseline, const Spec *spec, bool is_quick);

/* Fills the evidence for each style of call. Where the result's own search cannot
 * tell, this runs the baseline's search again on today's candidate. */
bool gather_evidence(Evidence evidence[STYLE_COUNT], const Result *result, const Baseline *baseline,
                     const SweepOptions *options, Error *error);

#endif
