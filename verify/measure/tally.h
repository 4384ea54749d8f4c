/* What a sweep has found. Each field is a function of the set of inputs alone, and tallies merge
 * associatively. So neither order, threads, vector width, shards nor the engine can change one. */
#ifndef ULPSCOPE_MEASURE_TALLY_H
#define ULPSCOPE_MEASURE_TALLY_H

#include "measure/difference.h"
#include "measure/judge.h"

#include <math.h>

/* The witness is the lowest input with the greatest key. */
typedef struct {
    int64_t key; /* -1 before the first input */
    Place place; /* NO_PLACE while the key is only known to be reached somewhere */
    double result;
    double least; /* smaller sizes count as 0 */
} Maximum;

static inline int64_t maximum_key(const Maximum *maximum, double size) {
    return size_key(size < maximum->least ? 0 : size);
}

/* Whether an error with this key would be the new maximum. */
static inline bool maximum_yields_to(const Maximum *maximum, int64_t key, Place place) {
    return key > maximum->key || (key == maximum->key && is_lower_place(place, maximum->place));
}

/* Whether an error of this size, at this input or a later one, could be the new maximum. */
static inline bool maximum_is_open_to(const Maximum *maximum, double size, Place place) {
    return maximum_yields_to(maximum, maximum_key(maximum, size), place);
}

/* Whether only the width of an enclosure leaves the maximum open to it. */
static inline bool maximum_is_near(const Maximum *maximum, Bounds size) {
    return maximum_is_open_to(maximum, size.high, NO_PLACE) &&
           !maximum_is_open_to(maximum, size.low, NO_PLACE);
}

static inline void maximum_offer(Maximum *maximum, double size, Place place, double result) {
    if (maximum_is_open_to(maximum, size, place))
        *maximum = (Maximum){maximum_key(maximum, size), place, result, maximum->least};
}

/* Notes that some input reaches this size, which spares the judge all smaller ones. */
static inline void maximum_raise(Maximum *maximum, double size) {
    maximum_offer(maximum, size, NO_PLACE, 0);
}

/* The least and greatest error, times BAND_SCALE, rounded outward to a grid of at most 0.08% of the
 * larger. The scale keeps round numbers off that grid. */
typedef struct {
    double low; /* +inf and -inf when empty */
    double high;
    double ceiling; /* the power of two above the larger, which sets the grid; 0 if both are 0 */
} Band;

#define BAND_SCALE 1.0471975511965976 /* pi/3; any irrational number near 1 would do */

/* Sizes beyond these would take the grid out of the doubles. They count as 0 and as the greatest.
 */
#define LEAST_BAND 0x1p-1000
#define GREATEST_BAND 0x1p1022

/* Errors that are smaller than `least` count as 0. */
Band band_with(Band band, Bounds errors, double least);

static inline bool band_is_empty(Band band) {
    return band.low == INFINITY;
}

/* At least the largest |error|, and at most 0.1% above it. */
double band_size(Band band);

typedef struct {
    uint64_t count;
    Place lowest;
    Ordinal above; /* the nearest x at or above the plan's origin; ORDINAL_END if there is none */
    Ordinal below; /* the nearest below it; ORDINAL_START if there is none */
} Violations;

typedef struct {
    Band bands[METRIC_COUNT]; /* of signed errors; for METRIC_REL, from 0 to the largest size */
    Violations mismatches;
} Cell;

/* Some inputs of a line, which lies on one side of the plan's origin. */
typedef struct {
    const Line *line;
    size_t count;
    bool (*has)(const void *context, size_t index); /* not called if all are selected */
    const void *context;
} Selection;

/* A search may meet an input twice, so it counts only some, and locates all. */
void violations_note(Violations *violations, const Plan *plan, Place place, bool counts);

static inline uint64_t violations_found(const Violations *violations) {
    return violations->count > 0 ? violations->count : is_place(violations->lowest);
}

/* Adds the violations among many inputs. It tests only as many inputs as it takes to find the
 * outermost. */
void violations_add(Violations *violations, const Plan *plan, Selection selection, bool counts);
void violations_merge(Violations *into, const Violations *from);

enum {
    BROKEN_MISMATCH = MAX_LIMITS,
    BROKEN_PROPERTY, /* one for each kind of requirement */
    BROKEN_OVERSIZED =
        BROKEN_PROPERTY + REQUIREMENT_KINDS, /* one for each limit; see point_is_oversized */
    BROKEN_COUNT = BROKEN_OVERSIZED + MAX_LIMITS
};

typedef struct {
    uint64_t inputs;
    uint64_t excepted; /* beside those; a search counts only some */
    uint64_t histogram[HISTOGRAM_BINS];
    uint64_t matches;
    uint64_t assumed;               /* see Point */
    uint64_t undecided[MAX_LIMITS]; /* of those, the ones on which each limit is open */
    uint64_t tiny[MAX_LIMITS];      /* the inputs with a tiny reference under each relative limit */
    uint64_t assumed_exact;         /* violations of `exact_cases` at an assumed reference */
    uint64_t checksum;
    uint64_t earlier_checksum; /* of a search: of as many lines as its baseline has */
    uint64_t listed_checksum;  /* and of the results at the inputs that the user lists */
    uint64_t scattered;        /* the scattered inputs that it has held against an estimate */
    uint64_t sample; /* of a search: the inputs that the histogram and the matches are of */
    uint64_t trail;  /* and a checksum of the results that steered it */
    Bounds results;  /* NaN aside, with -0 below +0; +inf and -inf if there is none */
    Maximum maxima[METRIC_COUNT];
    Maximum
        worst[MAX_LIMITS]; /* the factors of the violations, for limits with their own witness */
    Violations broken[BROKEN_COUNT]; /* first the plan's limits, as broken by an error */
    Difference difference;
    Cell *cells;
    size_t cell_count;
} Tally;

static inline uint64_t tally_correct_count(const Tally *tally) {
    return tally->histogram[0] + tally->matches;
}

static inline size_t broken_index(const Requirement *property) {
    return BROKEN_PROPERTY + (size_t)property->kind;
}

/* Adds violations of which only the count and the lowest are kept. */
static inline void tally_add_broken(Tally *tally, RequirementKind kind, Place lowest,
                                    uint64_t count) {
    Violations *violations = &tally->broken[BROKEN_PROPERTY + (size_t)kind];
    violations->count += count;
    if (is_lower_place(lowest, violations->lowest))
        violations->lowest = lowest;
}

/* A NaN that does not match is outside every range. */
static inline bool mismatch_breaks(const Requirement *property, bool is_nan) {
    return is_nan && property != NULL && property->kind == REQUIRE_RANGE;
}

void tally_init(Tally *tally, const Plan *plan);
void tally_clear(Tally *tally);
void tally_merge(Tally *into, const Tally *from);

void tally_add_results(Tally *tally, Bounds results);
/* Adds mismatches whose results are all NaN, or of which none is. */
void tally_add_mismatches(Tally *tally, const Plan *plan, Cell *cell, Selection selection,
                          bool are_nan, bool counts);
/* Counts inputs of one cell whose reference is tiny and whose result has a bin. */
void tally_count_tiny(Tally *tally, const Plan *plan, Ordinal x, uint64_t count);
/* Those among the inputs of a limit. */
Violations tally_mismatches_under(const Tally *tally, const Plan *plan, const Limit *limit);

/* Everything that depends on the reference, for one input. */
void tally_add(Tally *tally, const Plan *plan, Place place, const Point *point);

/* The same without the histogram and the matches; see violations_note. */
void tally_add_findings(Tally *tally, const Plan *plan, Place place, const Point *point,
                        bool counts);

/* Only its share of the bands and maxima, which may be added more than once. */
void tally_add_errors(Tally *tally, Cell *cell, Place place, const Point *point);

/* Whether each input is counted once, and every maximum has its witness. */
bool tally_adds_up(const Tally *tally);

#endif
