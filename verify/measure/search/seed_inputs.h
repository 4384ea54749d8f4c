/* The work items of a search that owe nothing to what it has found. */
#ifndef ULPSCOPE_MEASURE_SEARCH_SEED_INPUTS_H
#define ULPSCOPE_MEASURE_SEARCH_SEED_INPUTS_H

#include "measure/hard/hints.h"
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

/* The caller frees the moves of both. */

/* These come first, before a search has learnt anything. They depend on no code, and steer it.
 * `singles` gets the inputs whose violations count. */
Moves plan_seed_inputs(LocalSearch *local_search, const Budget *budget, const Hints *hints,
                       Places *singles);

/* These come once there are records to beat. They depend on the code, the user's lists or the C
 * library, so they steer only a local search of their own. */
Moves plan_further_inputs(LocalSearch *local_search, const Budget *budget, const Hints *hints,
                          const Places *singles);

#endif
