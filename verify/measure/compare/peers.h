/* Runs a candidate's peers on the inputs that it has been given, and counts where their results
 * differ from its own. Each thread needs its own. `Peers peers = {0}` has none. */
#ifndef ULPSCOPE_MEASURE_COMPARE_PEERS_H
#define ULPSCOPE_MEASURE_COMPARE_PEERS_H

#include "evaluation/runner/runner.h"
#include "measure/chunk.h"
#include "measure/compare/offset.h"
#include "measure/tally.h"

typedef struct {
    Candidate candidate;
    Runner runner;
    double *values; /* of the last lines or inputs */
    Word *room;
    size_t hint;   /* into its records, if it has any */
    Chunk chunk;   /* beside the one that was last added */
    Offset offset; /* of that chunk from it */
} Peer;

typedef struct {
    const Plan *plan;
    const Kernels *kernels;
    bool measures_steps; /* against the first peer, for `diff` */
    Peer *all;
    size_t count;
} Peers;

/* Call it while there is only one thread, and peers_stop whatever the outcome. */
bool peers_start(Peers *peers, const Plan *plan, const Candidate *candidate, size_t batch_size,
                 Error *error);
void peers_stop(Peers *peers);

/* Returns the first that has had a fault, or NULL. After one, nothing more is compared. */
const Peer *faulty_peer(const Peers *peers);

/* These do as their namesakes in runner.h. */
void peers_fetch(Peers *peers, Stretch inputs);
void peers_evaluate(Peers *peers, const Input *inputs, size_t count);
void peers_evaluate_lines(Peers *peers, const Line *lines, size_t count);

/* Adds a chunk of the last batch, or one whose values have this index among the last results. It
 * returns how many of its inputs differ. For `counts`, see violations_note. */
size_t peers_add(Peers *peers, Tally *tally, const Chunk *chunk, size_t index, bool counts);

#endif
