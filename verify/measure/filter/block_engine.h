/* Takes the chunks of one argument of up to 32 bits. It gets their references from the models of
 * blocks, and puts the filters in front of the grader. Each thread needs its own. */
#ifndef ULPSCOPE_MEASURE_FILTER_BLOCK_ENGINE_H
#define ULPSCOPE_MEASURE_FILTER_BLOCK_ENGINE_H

#include "evaluation/runner/runner.h"
#include "measure/filter/screen.h"
#include "measure/grade/grader.h"

/* A chunk that may hold a maximum. Most are outdone by later ones before anything looks again. */
typedef struct {
    Stretch inputs;
    Scan scan;
    double sizes[METRIC_COUNT]; /* upper bounds; negative for a metric without inputs */
    uint32_t exceeded;          /* as in a Summary */
    double *factors;            /* upper bounds */
} PendingChunk;

typedef struct {
    Runner *runner;
    Model model;
    Screener screener;
    Grader *grader;
    size_t cell;
    size_t sift_failures; /* in a row */
    PendingChunk *pending_chunks;
    double *factors; /* of them all */
    size_t pending_count;
} BlockEngine;

void block_engine_init(BlockEngine *engine, Grader *grader, Runner *runner);
void block_engine_clear(BlockEngine *engine);
void block_engine_add(BlockEngine *engine, const Chunk *chunk);

/* Completes the maxima. It asks the runner for results again, so call it before the next batch. */
void block_engine_settle(BlockEngine *engine);

#endif
