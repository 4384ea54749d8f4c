/* A search, where the inputs are too many to sweep. It goes in rounds: the threads run a round's
 * work items, and what comes of them decides the next round's. So the threads change nothing.
 *
 * First come the seed inputs, and then a survey by one local search. Every shard does both, and
 * the first tallies them. That one goes on to the further inputs, and follows up on them if they
 * beat a record. Then local searches branch off from the survey, which the shards share among them.
 */
#ifndef ULPSCOPE_MEASURE_SEARCH_SEARCH_H
#define ULPSCOPE_MEASURE_SEARCH_SEARCH_H

#include "measure/schedule.h"
#include "measure/search/seed_inputs.h"

typedef struct Search Search;

/* The hints have the special cases, and must outlive it. */
Search *search_new(const Plan *plan, Shard shard, bool is_quick, const Hints *hints);
void search_free(Search *search);

/* Work items for one thread, as search_worker_run takes them. `Task task = {0}` is none. */
typedef struct {
    WorkItem *work_items;
    size_t count;
    Ordinal number;   /* they are given out in this order */
    bool has_crashed; /* the caller sets it, if it goes on all the same */
} Task;

/* Hands a task in, and waits for the next. False at the end. */
bool search_exchange(Search *search, Task *task);
/* After a fault: no more tasks are given out. */
void search_abandon(Search *search);

/* The share of the work that is done. */
double search_progress(Search *search);

/* It changes with whatever but the results, the reference and the limits can make a search go
 * another way. */
uint64_t search_method(const Spec *spec);

#endif
