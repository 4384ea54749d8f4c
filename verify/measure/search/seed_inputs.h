/* The lines with which a search starts, before it has learnt anything. */
#ifndef ULPSCOPE_MEASURE_SEARCH_SEED_INPUTS_H
#define ULPSCOPE_MEASURE_SEARCH_SEED_INPUTS_H

#include "measure/search/budget.h"
#include "measure/search/local_search.h"

typedef struct {
    WorkKind kind;
    Line line;
} Move;

/* Work items that are planned ahead. Those of one kind stand together. */
typedef struct {
    Move *all;
    size_t count;
} Moves;

void moves_add(Moves *moves, WorkKind kind, Line line);

/* Inputs of an earlier search, to be tried again: each once, and up to 2 MAX_WITNESSES. */
typedef struct {
    const Input *inputs;
    size_t count;
} Witnesses;

/* The caller frees the moves. */
Moves plan_seed_inputs(LocalSearch *local_search, const Budget *budget, Witnesses witnesses);

/* Adds the first of the fixed lines of the checksum. */
void add_checksum_lines(Moves *moves, WorkKind kind, const Spec *spec, size_t count);

#endif
