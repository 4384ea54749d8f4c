/* Counts the inputs at which a candidate's result, or its first peer's, is the nearer to the
 * reference. Each thread needs its own. */
#ifndef ULPSCOPE_MEASURE_COMPARE_NEARER_H
#define ULPSCOPE_MEASURE_COMPARE_NEARER_H

#include "measure/compare/peers.h"
#include "measure/grade/chunk_reference.h"

typedef struct {
    References room;
    _Alignas(64) float errors[RUN_SIZE]; /* for the screen */
    Judge *judge;
    const Peers *peers;
    Tally *tally;
    const Chunk *chunk; /* that the peers have last added; the caller sets it */
} NearerCounter;

/* The caller frees it. */
NearerCounter *nearer_new(Judge *judge, const Peers *peers, Tally *tally);

/* Adds the inputs of the chunk to those that are judged, whether or not they differ. */
void nearer_count_inputs(NearerCounter *counter);

/* Adds a part of the chunk. It is a Listener's function, whose context is the counter. */
void nearer_add(void *context, const Chunk *part, const ChunkReference *reference);

#endif
