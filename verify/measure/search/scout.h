/* Runs the errands of a search. What comes of one depends on nothing else. One for each thread. */
#ifndef ULPSCOPE_MEASURE_SEARCH_SCOUT_H
#define ULPSCOPE_MEASURE_SEARCH_SCOUT_H

#include "evaluation/model/line_model.h"
#include "evaluation/runner/runner.h"
#include "measure/search/errand.h"
#include "measure/tally.h"

enum { MOST_ERRANDS_AT_ONCE = 128 };

typedef struct {
    Runner *runner;
    Judge *judge;
    Tally *tally;
    Tally untallied; /* for what another shard counts */
    LineModeller modeller;
    double input_work; /* of running and sighting one */
    double step_work;  /* of one expansion or evaluation of the reference */
    double *results;
} Scout;

void scout_init(Scout *scout, Judge *judge, Tally *tally, Runner *runner);
void scout_clear(Scout *scout);

/* Errands of one kind, tallied alike, with up to LONGEST_LIST inputs in all. False on a fault. */
bool scout_run(Scout *scout, Errand *errands, size_t count);

#endif
