/* Picks from many unrelated inputs the few that are worth the judge's time, by estimates of their
 * errors. Each thread needs its own. */
#ifndef ULPSCOPE_MEASURE_SEARCH_SHORTLIST_H
#define ULPSCOPE_MEASURE_SEARCH_SHORTLIST_H

#include "evaluation/model/estimate.h"
#include "measure/search/work_item.h"

enum { MOST_MISMATCHES = 2, SHORTLIST_SIZE = MAX_GOALS + MOST_MISMATCHES + 1 };

typedef struct {
    const Plan *plan;
    Estimator reference;
    Estimator tolerances[MAX_LIMITS];
} Shortlister;

typedef struct {
    size_t indices[SHORTLIST_SIZE]; /* some may repeat */
    size_t count;
    size_t doubtful; /* inputs that looked wrong, but so did their estimates */
} Shortlist;

void shortlister_init(Shortlister *shortlister, const Plan *plan);
void shortlister_clear(Shortlister *shortlister);

/* It has for each goal the input that seems to beat the record by most, and the first inputs that
 * seem to mismatch or to leave the required range. */
Shortlist make_shortlist(Shortlister *shortlister, const Input *inputs, const double *results,
                         size_t count, const double *records);

#endif
