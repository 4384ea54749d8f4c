/* Chooses where a search looks next. A local search keeps the inputs with the best scores so far,
 * and puts new lines near those, at every distance from a few values to a few binades. So each
 * region gets work in proportion to how often it has given a large error, and none is dropped for
 * one miss. */
#ifndef ULPSCOPE_MEASURE_SEARCH_LOCAL_SEARCH_H
#define ULPSCOPE_MEASURE_SEARCH_LOCAL_SEARCH_H

#include "base/util/random.h"
#include "evaluation/model/estimate.h"
#include "measure/hard/special_cases.h"
#include "measure/search/work_item.h"

typedef struct {
    Place place;
    double score;
    Place widths; /* of a line along each argument that may get a model there */
} Find;

/* The best first. */
typedef struct {
    Find *finds;
    size_t count;
    size_t sorted;
} Pool;

typedef struct {
    const Plan *plan;
    const SpecialCases *special_cases;
    Estimator *estimator; /* of the reference */
    Random random;
    Pool pools[MAX_GOALS];
    double records[MAX_GOALS];
    double work; /* so far */
} LocalSearch;

void local_search_init(LocalSearch *local_search, const Plan *plan,
                       const SpecialCases *special_cases, Estimator *estimator);
/* With all that another has found, but other random numbers and no work done. */
void local_search_branch(LocalSearch *local_search, const LocalSearch *trunk, uint64_t seed);
void local_search_clear(LocalSearch *local_search);

/* Any input of one argument, by a mixture of the ways in which callers' inputs are spread. */
Ordinal local_search_draw(LocalSearch *local_search, Variable variable);

/* A y within a binade of x or -x, if the interval has that. */
Ordinal local_search_draw_diagonal(LocalSearch *local_search, Ordinal x);

/* Returns a line of up to `count` inputs around a place, within its cell and its even stretches. */
Line local_search_line_at(LocalSearch *local_search, Place place, size_t count);

/* The same with a step of 1. */
Line local_search_neighbours(LocalSearch *local_search, Place place, size_t count);

/* Sets the line of a work item, and its widths. The breadth is how wide the search looks, from 1 at
 * its start to 0 at its end. */
void local_search_plan(LocalSearch *local_search, size_t count, double breadth,
                       WorkItem *work_item);

/* The work items of a round, in their order. */
void local_search_learn(LocalSearch *local_search, const WorkItem *work_items, size_t count);

#endif
