/* Chooses where a search looks next. A hunt keeps the inputs with the best scores so far, and puts
 * new lines near those, at every distance from a few values to a few binades. So each region gets
 * work in proportion to how often it has given a large error, and none is dropped for one miss. */
#ifndef ULPSCOPE_MEASURE_SEARCH_HUNT_H
#define ULPSCOPE_MEASURE_SEARCH_HUNT_H

#include "base/util/random.h"
#include "measure/search/errand.h"
#include "measure/search/landmarks.h"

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
    const Landmarks *landmarks;
    Random random;
    Pool pools[MAX_GOALS];
    double records[MAX_GOALS];
    double work; /* so far */
} Hunt;

void hunt_init(Hunt *hunt, const Plan *plan, const Landmarks *landmarks);
/* With all that another has found, but other random numbers and no work done. */
void hunt_branch(Hunt *hunt, const Hunt *trunk, uint64_t seed);
void hunt_clear(Hunt *hunt);

/* Any input of one argument, by a mixture of the ways in which callers' inputs are spread. */
Ordinal hunt_draw(Hunt *hunt, Variable variable);

/* A y within a binade of x or -x, if the interval has that. */
Ordinal hunt_draw_diagonal(Hunt *hunt, Ordinal x);

/* Of up to `count` inputs around a place, within its cell and its even stretches. */
Line hunt_line_at(Hunt *hunt, Place place, size_t count);

/* How wide a hunt looks, from 1 at the start of a search to 0 at its end. */
Line hunt_next_line(Hunt *hunt, size_t count, double breadth);

/* The errands of a round, in their order. */
void hunt_learn(Hunt *hunt, const Errand *errands, size_t count);

#endif
