#include "measure/hard/boundaries.h"

#include "base/util/memory.h"
#include "evaluation/candidate/candidate.h"
#include "measure/hard/tracer.h"

enum {
    MOST_BISECTIONS = 4096, /* of all comparisons, but for the least of each */
    LEAST_OF_SITE = 4,
    MOST_OF_SITE = 512,
    KEPT_OF_SITE = 64, /* of the changes that the first inputs show */
    NEIGHBOURS = 2,
    MOST_STEPS = 64, /* of a descent */
    ALLOWANCE_FOR_BISECTION = 128,
    CALLS_FOR_ALLOWANCE = 3
};

/* The comparison has other histories at `low` and at `high`. Beyond that there may be more
 * boundaries, up to `far`. */
typedef struct {
    size_t site;
    Sighting low;
    Sighting high;
    Sighting far;
    uint32_t middle_history;
} Bracket;

typedef struct {
    Sighting last; /* of the first inputs */
    Bracket *changes;
    uint64_t change_count;
    size_t bisections;
    unsigned bracketed; /* the orders whose first inputs have been in a bracket */
    bool has_descended;
} SiteWork;

typedef struct {
    Tracer tracer;
    Random random;
    const Place *first_inputs;
    SiteWork *work;
    size_t room; /* for bisections, of each comparison */
    Bracket *brackets;
    size_t bracket_count;
} Explorer;

static void add_bracket(Explorer *explorer, size_t site, Sighting low, Sighting high) {
    explorer->work[site].bisections++;
    explorer->brackets = grow(explorer->brackets, explorer->bracket_count, sizeof(Bracket));
    explorer->brackets[explorer->bracket_count++] = (Bracket){site, low, high, high, 0};
}

/* Keeps an even sample of the changes, in a random order. */
static void note_change(void *context, size_t index, const Traced *traced) {
    Explorer *explorer = context;
    SiteWork *work = &explorer->work[traced->site];
    const Sighting now = {explorer->first_inputs[index], traced->history};
    if (work->last.history != 0 && work->last.history != now.history) {
        if (work->changes == NULL)
            work->changes = allocate(KEPT_OF_SITE, sizeof(Bracket));
        const uint64_t slot = random_index(&explorer->random, work->change_count + 1);
        if (work->change_count < KEPT_OF_SITE)
            work->changes[work->change_count] = work->changes[slot];
        if (slot < KEPT_OF_SITE)
            work->changes[slot] = (Bracket){.low = work->last, .high = now};
        work->change_count++;
    }
    work->last = now;
}

static int by_place(const void *first, const void *second) {
    return is_lower_place(*(const Place *)second, *(const Place *)first) -
           is_lower_place(*(const Place *)first, *(const Place *)second);
}

static void survey(Explorer *explorer, Places *places, size_t allowance) {
    const size_t site_count = explorer->tracer.sites->count;
    qsort(places->places, places->count, sizeof(Place), by_place);
    explorer->first_inputs = places->places;
    tracer_run(&explorer->tracer, places->places, places->count, note_change, explorer);
    Ordinal changing = 1;
    for (size_t site = 0; site < site_count; site++)
        changing += explorer->work[site].change_count > 0;
    explorer->room = (size_t)later(
        LEAST_OF_SITE,
        earlier(earlier(MOST_BISECTIONS, (Ordinal)allowance / ALLOWANCE_FOR_BISECTION) / changing,
                MOST_OF_SITE));
    for (size_t site = 0; site < site_count; site++) {
        const SiteWork *work = &explorer->work[site];
        for (size_t i = 0; i < work->change_count && i < KEPT_OF_SITE && i < explorer->room; i++)
            add_bracket(explorer, site, work->changes[i].low, work->changes[i].high);
    }
}

static Ordinal halfway(Ordinal from, Ordinal to) {
    const Ordinal half = (Ordinal)(stretch_size((Stretch){earlier(from, to), later(from, to)}) / 2);
    return from < to ? from + half : from - half;
}

/* It is the low end once the two are neighbours. */
static Place middle_of(const Bracket *bracket) {
    return (Place){halfway(bracket->low.place.x, bracket->high.place.x),
                   halfway(bracket->low.place.y, bracket->high.place.y)};
}

static void note_middle(void *context, size_t index, const Traced *traced) {
    Bracket *bracket = (Bracket *)context + index;
    if (traced->site == bracket->site)
        bracket->middle_history = traced->history;
}

static void add_steps(const Plan *plan, Place place, uint64_t distance, Places *places) {
    for (Variable along = 0; along < plan->numerics->arity; along++) {
        Place sides[2];
        for (size_t i = plan_places_beside(plan, place, along, distance, sides); i-- > 0;)
            places_add(places, sides[i]);
    }
}

/* The build that is measured may round in another way, so the neighbours are taken too. */
static void finish_bracket(Explorer *explorer, const Bracket *bracket, Places *sides) {
    places_add(sides, bracket->low.place);
    places_add(sides, bracket->high.place);
    for (uint64_t distance = 1; distance <= NEIGHBOURS; distance++) {
        add_steps(explorer->tracer.plan, bracket->low.place, distance, sides);
        add_steps(explorer->tracer.plan, bracket->high.place, distance, sides);
    }
    if (bracket->high.history != bracket->far.history &&
        explorer->work[bracket->site].bisections < explorer->room)
        add_bracket(explorer, bracket->site, bracket->high, bracket->far);
}

/* All brackets take their steps together, for one request of the other process. */
static void bisect(Explorer *explorer) {
    Places sides = {0};
    while (explorer->bracket_count > 0 && explorer->tracer.obstacle == NULL) {
        Bracket *brackets = explorer->brackets;
        const size_t count = explorer->bracket_count;
        explorer->brackets = NULL;
        explorer->bracket_count = 0;
        Places middles = {0};
        for (size_t i = 0; i < count; i++) {
            brackets[i].middle_history = 0;
            places_add(&middles, middle_of(&brackets[i]));
        }
        tracer_run(&explorer->tracer, middles.places, count, note_middle, brackets);
        for (size_t i = 0; i < count; i++) {
            Bracket bracket = brackets[i];
            if (same_place(middles.places[i], bracket.low.place)) {
                finish_bracket(explorer, &bracket, &sides);
                continue;
            }
            *(bracket.middle_history == bracket.low.history ? &bracket.low : &bracket.high) =
                (Sighting){middles.places[i], bracket.middle_history};
            explorer->brackets = grow(explorer->brackets, explorer->bracket_count, sizeof(Bracket));
            explorer->brackets[explorer->bracket_count++] = bracket;
        }
        places_clear(&middles);
        free(brackets);
    }
    places_shuffle(&sides);
    tracer_run(&explorer->tracer, sides.places, sides.count, NULL, NULL);
    places_add_all(explorer->tracer.found, &sides);
    places_clear(&sides);
}

/* Brackets each order that is new with one that was seen before. A NaN has no neighbours. */
static void bracket_new_orders(Explorer *explorer, size_t site) {
    const Sighting *firsts = explorer->tracer.records[site].firsts;
    SiteWork *work = &explorer->work[site];
    for (unsigned order = TRACE_BELOW; order <= TRACE_ABOVE; order++) {
        if (firsts[order].history == 0 || (work->bracketed >> order & 1) != 0)
            continue;
        for (unsigned other = TRACE_BELOW; other <= TRACE_ABOVE; other++)
            if ((work->bracketed >> other & 1) != 0)
                add_bracket(explorer, site, firsts[other], firsts[order]);
        work->bracketed |= 1U << order;
    }
}

/* False if the comparison needs none, or has had one. */
static bool descend(Explorer *explorer, size_t site) {
    Tracer *tracer = &explorer->tracer;
    const SiteRecord *record = &tracer->records[site];
    const unsigned orders = record->orders;
    if (explorer->work[site].has_descended || goes_both_ways(tracer, site) ||
        !isfinite(record->distance) || ((orders & IS_BELOW) != 0 && (orders & IS_ABOVE) != 0))
        return false;
    explorer->work[site].has_descended = true;
    double distance = INFINITY;
    for (int step = 0; step < MOST_STEPS && record->distance < distance && record->orders == orders;
         step++) {
        distance = record->distance;
        Places steps = {0};
        for (int bits = 0; bits < tracer->plan->numerics->input.bits; bits++)
            add_steps(tracer->plan, record->nearest, (uint64_t)1 << bits, &steps);
        tracer_run(tracer, steps.places, steps.count, NULL, NULL);
        places_clear(&steps);
    }
    places_add(tracer->found, record->nearest);
    return true;
}

/* Each comparison has at most one descent and three new orders, so this ends. */
static void explore(Explorer *explorer) {
    const size_t site_count = explorer->tracer.sites->count;
    for (bool has_worked = true; has_worked && explorer->tracer.obstacle == NULL;) {
        for (size_t site = 0; site < site_count; site++)
            bracket_new_orders(explorer, site);
        const bool has_brackets = explorer->bracket_count > 0;
        bisect(explorer);
        has_worked = has_brackets;
        for (size_t site = 0; site < site_count && !has_brackets; site++)
            has_worked |= descend(explorer, site);
    }
}

typedef struct {
    const char *file;
    int line;
} SourceLine;

static int by_line(const void *first, const void *second) {
    const SourceLine *a = first;
    const SourceLine *b = second;
    return strcmp(a->file, b->file) != 0 ? strcmp(a->file, b->file) : a->line - b->line;
}

static void sum_up(const Tracer *tracer, Insight *insight) {
    const TraceSites *sites = tracer->sites;
    SourceLine *lines = allocate(sites->count, sizeof(SourceLine));
    size_t count = 0;
    for (size_t i = 0; i < sites->count; i++) {
        const char *file = sites->files.items[sites->all[i].file];
        if (file[0] == '\0' || tracer->records[i].orders == 0)
            continue;
        insight->reached++;
        if (!goes_both_ways(tracer, i))
            lines[count++] = (SourceLine){file, sites->all[i].line};
    }
    qsort(lines, count, sizeof(SourceLine), by_line);
    for (size_t i = 0; i < count; i++)
        list_adopt(&insight->one_way, format_string("%s:%d", lines[i].file, lines[i].line));
    free(lines);
    insight->has_met_crashes = tracer->crashes > MOST_TRACED_CRASHES;
    if (tracer->obstacle != NULL)
        insight->obstacle = copy_string(tracer->obstacle);
}

void find_boundaries(const Plan *plan, const Candidate *candidate, Places *places, size_t allowance,
                     Places *found, Insight *insight) {
    Candidate traced;
    Explorer explorer = {.random = random_from(0)};
    Error error;
    insight->is_traced = true;
    if (candidate_prepare_traced(&traced, candidate, &error) &&
        tracer_init(&explorer.tracer, plan, &traced,
                    places->count + CALLS_FOR_ALLOWANCE * allowance, found, &error)) {
        explorer.work = allocate(traced.sites->count, sizeof(SiteWork));
        survey(&explorer, places, allowance);
        explore(&explorer);
        sum_up(&explorer.tracer, insight);
        for (size_t i = 0; i < traced.sites->count; i++)
            free(explorer.work[i].changes);
    } else {
        insight->obstacle = format_string("the second build failed: %.*s",
                                          (int)strcspn(error.message, "\n"), error.message);
    }
    free(explorer.work);
    free(explorer.brackets);
    tracer_clear(&explorer.tracer);
    candidate_clear(&traced);
    places_shuffle(found);
}
