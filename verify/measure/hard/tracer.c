#include "measure/hard/tracer.h"

#include "base/util/memory.h"

bool tracer_init(Tracer *tracer, const Plan *plan, const Candidate *traced, size_t most_calls,
                 Places *found, Error *error) {
    *tracer = (Tracer){.plan = plan,
                       .sites = traced->sites,
                       .records = allocate(traced->sites->count, sizeof(SiteRecord)),
                       .calls_left = most_calls,
                       .found = found};
    for (size_t i = 0; i < tracer->sites->count; i++)
        tracer->records[i].distance = INFINITY;
    return runner_start(&tracer->runner, traced, TRACING_BATCH, error);
}

void tracer_clear(Tracer *tracer) {
    runner_stop(&tracer->runner);
    free(tracer->records);
}

static void record(Tracer *tracer, Place place, const Traced *traced) {
    SiteRecord *own = &tracer->records[traced->site];
    Sighting *first = &own->firsts[traced->first_order];
    if (first->history == 0 || (traced->orders & ~own->orders) != 0)
        places_add(tracer->found, place);
    if (first->history == 0)
        *first = (Sighting){place, traced->history};
    own->orders |= traced->orders;
    if ((traced->orders & IS_UNORDERED) == 0 && traced->distance < own->distance) {
        own->distance = traced->distance;
        own->nearest = place;
    }
}

/* The code that is measured will tell whether it crashes there too. Returns how many places are
 * left without the one that has crashed. */
static size_t drop_crash(Tracer *tracer, Place *places, size_t *indices, size_t count) {
    const Fault fault = *tracer->runner.fault;
    const Place crashed = place_of(tracer->plan->numerics, fault.input);
    if (plan_has_place(tracer->plan, crashed))
        places_add(tracer->found, crashed);
    if (!is_crash(&fault) || ++tracer->crashes > MOST_TRACED_CRASHES ||
        !runner_restart(&tracer->runner))
        tracer->obstacle = is_crash(&fault) ? "the code kept crashing" : "the code hung";
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        places[kept] = places[i];
        indices[kept] = indices[i];
        kept += !same_place(places[i], crashed);
    }
    return kept;
}

/* Takes the places from `first` up to `end`, of which there are up to MOST_TRACES. */
static void run_some(Tracer *tracer, const Place *all, size_t first, size_t end,
                     TraceVisitor *visit, void *context) {
    Place included[MOST_TRACES];
    Place places[MOST_TRACES];
    size_t indices[MOST_TRACES];
    memcpy(included, all + first, (end - first) * sizeof(Place));
    const size_t included_count = keep_included(tracer->runner.exclusion, included, end - first);
    size_t count = 0;
    for (size_t i = first; i < end && count < included_count; i++) {
        places[count] = all[i];
        indices[count] = i;
        count += same_place(all[i], included[count]);
    }
    const Trace *traces = NULL;
    while (count > 0 && tracer->obstacle == NULL &&
           (traces = runner_trace(&tracer->runner, places, count)) == NULL)
        count = drop_crash(tracer, places, indices, count);
    for (size_t i = 0; i < count && traces != NULL; i++) {
        for (size_t at = 0; at < traces[i].count && at < MOST_TRACED; at++) {
            const Traced traced = traces[i].all[at];
            if (traced.site >= tracer->sites->count || traced.first_order >= TRACE_ORDERS)
                continue;
            record(tracer, places[i], &traced);
            if (visit != NULL)
                visit(context, indices[i], &traced);
        }
    }
}

void tracer_run(Tracer *tracer, const Place *places, size_t count, TraceVisitor *visit,
                void *context) {
    for (size_t first = 0; first < count && tracer->obstacle == NULL; first += MOST_TRACES) {
        const size_t size = count - first < MOST_TRACES ? count - first : MOST_TRACES;
        if (size > tracer->calls_left) {
            tracer->obstacle = "the effort ran out";
            return;
        }
        tracer->calls_left -= size;
        run_some(tracer, places, first, first + size, visit, context);
    }
}

bool goes_both_ways(const Tracer *tracer, size_t site) {
    const unsigned orders = tracer->records[site].orders;
    const unsigned relation = tracer->sites->all[site].relation;
    return (orders & relation) != 0 && (orders & ~relation) != 0;
}
