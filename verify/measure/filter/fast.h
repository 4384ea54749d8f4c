/* Takes the pieces of one argument of up to 32 bits. It gets their references from the models of
 * blocks, and puts the filters in front of the grader. Each thread needs its own. */
#ifndef ULPSCOPE_MEASURE_FILTER_FAST_H
#define ULPSCOPE_MEASURE_FILTER_FAST_H

#include "evaluation/runner/runner.h"
#include "measure/filter/screen.h"
#include "measure/grade/grader.h"

/* A piece that may hold a maximum. Most are outdone by later ones before anything looks again. */
typedef struct {
    Stretch inputs;
    Scan scan;
    double sizes[METRIC_COUNT]; /* upper bounds; negative for a metric without inputs */
    uint32_t exceeded;          /* as in a Summary */
    double *factors;            /* upper bounds */
} Contender;

typedef struct {
    Runner *runner;
    Model model;
    Screener screener;
    Grader *grader;
    size_t cell;
    size_t sift_failures; /* in a row */
    Contender *contenders;
    double *factors; /* of them all */
    size_t contender_count;
} FastEngine;

void fast_init(FastEngine *engine, Grader *grader, Runner *runner);
void fast_clear(FastEngine *engine);
void fast_add(FastEngine *engine, const Piece *piece);

/* Completes the maxima. It asks the runner for results again, so call it before the next batch. */
void fast_settle(FastEngine *engine);

#endif
