/* Runs inputs through code that is built for tracing, and keeps what is known of each comparison.
 */
#ifndef ULPSCOPE_MEASURE_HARD_TRACER_H
#define ULPSCOPE_MEASURE_HARD_TRACER_H

#include "base/number/places.h"
#include "evaluation/runner/runner.h"
#include "measure/plan.h"

enum { MOST_TRACED_CRASHES = 32 };

/* An input, and the history of one comparison there: 0 if that is not reached. */
typedef struct {
    Place place;
    uint32_t history;
} Sighting;

typedef struct {
    unsigned orders;               /* all that it has had */
    Sighting firsts[TRACE_ORDERS]; /* the first input at which it began with each order */
    Place nearest;                 /* where its operands were nearest, unless they were unordered */
    double distance;
} SiteRecord;

typedef struct {
    const Plan *plan;
    const TraceSites *sites;
    Runner runner;
    SiteRecord *records;
    size_t calls_left;
    int crashes;
    const char *obstacle; /* why it has stopped, or NULL */
    Places *found;        /* gets each input that shows something new, or crashes */
} Tracer;

/* Call tracer_clear whatever the outcome. */
bool tracer_init(Tracer *tracer, const Plan *plan, const Candidate *traced, size_t most_calls,
                 Places *found, Error *error);
void tracer_clear(Tracer *tracer);

typedef void TraceVisitor(void *context, size_t index, const Traced *traced);

/* Visits what each place reaches, in their order, if the visitor is not NULL. A place reaches
 * nothing if it is left out or crashes, or once the tracer has stopped. */
void tracer_run(Tracer *tracer, const Place *places, size_t count, TraceVisitor *visit,
                void *context);

bool goes_both_ways(const Tracer *tracer, size_t site);

#endif
