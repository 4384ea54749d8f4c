/* A measurement holds everything that takes running the candidate. Shards and the cache store
 * measurements, and those of all shards merge into that of the whole. */
#ifndef ULPSCOPE_RESULT_MEASUREMENT_H
#define ULPSCOPE_RESULT_MEASUREMENT_H

#include "definition/listed.h"
#include "measure/properties.h"
#include "measure/spectrum/spectrum.h"
#include "measure/sweep/sweep.h"
#include "result/mistype.h"
#include "result/probes.h"
#include "result/recheck.h"

/* The first is of the body, and leads to one for each other style of call. */
typedef struct Measurement {
    Plan plan;
    CallStyle style;
    struct Measurement *next;
    Tally tally; /* incomplete after a fault */
    Moments *moments;
    Spectrum spectrum; /* only the first shard takes it */
    Shard shard;
    bool is_quick;
    Behaviour behaviour;
    Probes probes;  /* results at the inputs that a report names */
    Probes alone;   /* for STYLE_MIXED: those of its witnesses, in the style of the body */
    Probes retried; /* results at the witnesses of a baseline, shuffled as those are */
    Listed listed;
    uint64_t fingerprint; /* of the code under test; 0 for a formula */
} Measurement;

/* An empty one. `Measurement measurement = {0}` may be cleared too. */
void measurement_init(Measurement *measurement, const Spec *spec);
void measurement_clear(Measurement *measurement);

static inline bool measurement_has_fault(const Measurement *measurement) {
    return measurement != NULL && (measurement->behaviour.fault.kind != FAULT_NONE ||
                                   measurement_has_fault(measurement->next));
}

/* NULL if the input was not probed. */
const Probe *measurement_probe(const Measurement *measurement, Input input);
/* The input must have been probed. */
Point judge_probe(const Measurement *measurement, Judge *judge, Input input);

/* The inputs that a report of this measurement names. Returns their count. */
enum { MAX_PROBES = MAX_EXACT_POINTS + 2 * BROKEN_COUNT + 2 + MAX_LIMITS };
size_t list_probe_inputs(const Measurement *measurement, Input *inputs);

/* Lists the rest of them, for which it takes the recording to know them. */
size_t list_recorded_probe_inputs(const Measurement *measurement, const Candidate *candidate,
                                  Input *inputs);

/* Returns the probe at the partner of the witness of a property. */
const Probe *measurement_partner(const Measurement *measurement, Partner partner, Input input);

/* Fills `copy` with the measurement of a formula. */
void measurement_copy(Measurement *copy, const Measurement *measurement);

/* Adds another shard of the same sweep. */
void measurement_merge(Measurement *into, const Measurement *from);

/* The input nearest an end of the intervals, which may lie outside them. */
Input nearest_to_end(const Spec *spec, int side);

#endif
