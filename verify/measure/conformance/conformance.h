/* Counts the results that break a rule of rules.h, as the judge on every input would. It settles a
 * whole chunk where it can, then each input by its enclosure, and gives the judge what is left.
 * Each thread needs its own. */
#ifndef ULPSCOPE_MEASURE_CONFORMANCE_CONFORMANCE_H
#define ULPSCOPE_MEASURE_CONFORMANCE_CONFORMANCE_H

#include "measure/conformance/rules.h"
#include "measure/conformance/signs.h"
#include "measure/grade/chunk_reference.h"
#include "measure/tally.h"

typedef struct {
    Judge *judge;
    const Kernels *kernels;
    SignFinder signs;
    References *room;
    /* The caller sets these for each chunk: */
    Tally *tally;
    const Chunk *chunk;
    const Status *statuses; /* NULL unless the plan needs them */
    bool counts;            /* see violations_note */
    size_t most_judged; /* a search passes over further inputs that only the judge could decide */
    /* A sweep's tally shows what the grader has just found. These are its counts before that. */
    bool follows_grader;
    uint64_t histogram[HISTOGRAM_BINS];
    uint64_t mismatches;
    uint64_t correct;
} Conformance;

void conformance_init(Conformance *conformance, Judge *judge, const Kernels *kernels);
void conformance_clear(Conformance *conformance);

/* Adds a chunk that is a part of the one in the Conformance. It is a Listener's function, whose
 * context is the Conformance. */
void conformance_add(void *context, const Chunk *chunk, const ChunkReference *reference);

/* Adds the whole chunk with no shortcut. */
void conformance_judge_each(Conformance *conformance);

/* Adds one input. */
void conformance_judge(Tally *tally, Judge *judge, Place place, Probe probe, bool counts);

/* Whether a status would be wrong if the result were right. It takes no reference. */
bool status_looks_wrong(const Plan *plan, Probe probe);

#endif
