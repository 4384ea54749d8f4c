/* Runs the work items of a search. What comes of one depends on nothing else. Each thread needs its
 * own.
 */
#ifndef ULPSCOPE_MEASURE_SEARCH_SEARCH_WORKER_H
#define ULPSCOPE_MEASURE_SEARCH_SEARCH_WORKER_H

#include "evaluation/model/line_model.h"
#include "evaluation/runner/runner.h"
#include "measure/compare/nearer.h"
#include "measure/conformance/conformance.h"
#include "measure/hard/hints.h"
#include "measure/search/shortlist.h"
#include "measure/search/work_item.h"
#include "measure/tally.h"

enum { MOST_WORK_ITEMS_AT_ONCE = 128 };

typedef struct {
    Runner *runner;
    Judge *judge;
    Tally *tally;
    Tally untallied; /* for what another shard counts */
    LineModeller modeller;
    double input_work; /* of running one input and scanning its error */
    double step_work;  /* of one expansion or evaluation of the reference */
    double *results;
    const Hints *hints;
    Peers *peers;
    NearerCounter *nearer;
    Conformance conformance;
    Status *statuses; /* beside the results */
    Shortlister shortlister;
    Estimator leveller; /* of the reference, in doubles */
    Input *inputs;      /* of a work item that is shortlisted */
    Place *places;
} SearchWorker;

void search_worker_init(SearchWorker *search_worker, Judge *judge, Tally *tally, Runner *runner,
                        Peers *peers, const Hints *hints);
void search_worker_clear(SearchWorker *search_worker);

/* Work items of one kind, tallied alike, with up to LONGEST_LIST inputs in all; or one that is
 * shortlisted. False on a fault.
 */
bool search_worker_run(SearchWorker *search_worker, WorkItem *work_items, size_t count);

#endif
