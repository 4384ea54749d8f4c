/* The lines with which a search starts, before it has learnt anything. */
#ifndef ULPSCOPE_MEASURE_SEARCH_SEED_INPUTS_H
#define ULPSCOPE_MEASURE_SEARCH_SEED_INPUTS_H

#include "measure/search/local_search.h"

enum { SEARCH_SAMPLE = 1 << 15 };

typedef struct {
    WorkKind kind;
    Line line;
} Move;

/* Moves of one kind stand together. */
typedef struct {
    Move *moves;
    size_t count;
} SeedInputs;

/* Inputs of an earlier search, to be tried again: each once, and up to 2 MAX_WITNESSES. */
typedef struct {
    const Input *inputs;
    size_t count;
} Witnesses;

/* The caller frees the moves. */
SeedInputs plan_seed_inputs(LocalSearch *local_search, const SpecialCases *special_cases,
                            Witnesses witnesses);

#endif
