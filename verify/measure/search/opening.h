/* The lines with which a search starts, before it has learnt anything. */
#ifndef ULPSCOPE_MEASURE_SEARCH_OPENING_H
#define ULPSCOPE_MEASURE_SEARCH_OPENING_H

#include "measure/search/hunt.h"

enum { SEARCH_SAMPLE = 1 << 15 };

typedef struct {
    ErrandKind kind;
    Line line;
} Move;

/* Those of one kind are together. */
typedef struct {
    Move *moves;
    size_t count;
} Opening;

/* Inputs of an earlier search, to be tried again: each once, and up to 2 MAX_WITNESSES. */
typedef struct {
    const Input *inputs;
    size_t count;
} Witnesses;

/* The caller frees the moves. */
Opening plan_opening(Hunt *hunt, const Landmarks *landmarks, Witnesses witnesses);

#endif
