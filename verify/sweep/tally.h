/* What a sweep has found. Each field is a function of the set of inputs alone, and tallies merge
 * associatively. So neither order, threads, vector width, shards nor the engine can change one. */
#ifndef ULPSCOPE_SWEEP_TALLY_H
#define ULPSCOPE_SWEEP_TALLY_H

#include "sweep/judge.h"

#include <math.h>

/* The witness is the lowest input with the greatest error_key. */
typedef struct {
    int64_t key; /* -1 before the first input */
    Place place; /* NO_PLACE while the key is only known to be reached somewhere */
    double result;
} Maximum;

/* Whether an error with this key would be the new maximum. */
static inline bool maximum_yields_to(const Maximum *maximum, int64_t key, Place place) {
    return key > maximum->key || (key == maximum->key && is_lower_place(place, maximum->place));
}

static inline void maximum_merge(Maximum *into, Maximum from) {
    if (maximum_yields_to(into, from.key, from.place))
        *into = from;
}

/* For one argument: whether an error of this size, at this input or a later one, could be the new
 * maximum. */
static inline bool maximum_is_open_to(const Maximum *maximum, double size, Ordinal input) {
    const int64_t key = error_key(size);
    return key > maximum->key || (key == maximum->key && input < maximum->place.x);
}

/* Whether only the width of an enclosure leaves the maximum open to it. */
static inline bool maximum_is_near(const Maximum *maximum, Bounds size) {
    return error_key(size.high) > maximum->key &&
           !maximum_is_open_to(maximum, size.low, ORDINAL_END);
}

static inline void maximum_offer(Maximum *maximum, double size, Ordinal input, double result) {
    if (maximum_is_open_to(maximum, size, input))
        *maximum = (Maximum){error_key(size), {.x = input}, result};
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

/* For the errors of Points. */
Band band_with_errors(Band band, double least, double greatest);

/* For errors that may yet be negligible. */
static inline Band band_with(Band band, double least, double greatest) {
    return band_with_errors(band, fabs(least) < NEGLIGIBLE_ERROR ? 0 : least,
                            fabs(greatest) < NEGLIGIBLE_ERROR ? 0 : greatest);
}

static inline bool band_is_empty(Band band) {
    return band.low == INFINITY;
}

/* At least the largest |error|, and at most 0.1% above it. */
double band_size(Band band);

typedef struct {
    uint64_t count;
    Place lowest;
    Ordinal above; /* the nearest x at or above the plan's anchor; ORDINAL_END if there is none */
    Ordinal below; /* the nearest below it; ORDINAL_START if there is none */
} Violations;

typedef struct {
    Band bands[METRIC_COUNT]; /* of signed errors; for METRIC_REL, from 0 to the largest size */
    Violations mismatches;
} Cell;

/* Whether input number `index` of a stretch is a violation. */
typedef bool ViolationTest(const void *context, size_t index);

/* A search may meet an input twice, so it counts only some, and locates all. */
void violations_note(Violations *violations, const Plan *plan, Place place, bool counts);

static inline uint64_t violations_found(const Violations *violations) {
    return violations->count > 0 ? violations->count : is_place(violations->lowest);
}

/* Adds `found` violations in a stretch on one side of the anchor. The test finds the outermost. */
void violations_add_many(Violations *violations, const Plan *plan, Ordinal first, size_t count,
                         size_t found, ViolationTest *test, const void *context);
void violations_merge(Violations *into, const Violations *from);

enum {
    BROKEN_MISMATCH = MAX_LIMITS,
    BROKEN_RANGE,
    BROKEN_MONOTONIC,
    BROKEN_SYMMETRY,
    BROKEN_OVERSIZED, /* one for each limit; see point_is_oversized */
    BROKEN_COUNT = BROKEN_OVERSIZED + MAX_LIMITS
};

typedef struct {
    uint64_t inputs;
    uint64_t histogram[HISTOGRAM_BINS];
    uint64_t matches;
    uint64_t assumed;               /* see Point */
    uint64_t undecided[MAX_LIMITS]; /* of those, the ones on which each limit is open */
    uint64_t tiny[MAX_LIMITS];      /* the inputs with a tiny reference under each relative limit */
    uint64_t checksum;
    uint64_t sample; /* of a search: the inputs that the histogram and the matches are of */
    uint64_t trail;  /* and a checksum of the results that steered it */
    Bounds results;  /* NaN aside, with -0 below +0; +inf and -inf if there is none */
    Maximum maxima[METRIC_COUNT];
    Maximum
        worst[MAX_LIMITS]; /* the factors of the violations, for limits with their own witness */
    Violations broken[BROKEN_COUNT]; /* first the plan's limits, as broken by an error */
    Cell *cells;
    size_t cell_count;
} Tally;

void tally_init(Tally *tally, const Plan *plan);
void tally_clear(Tally *tally);
void tally_merge(Tally *into, const Tally *from);

void tally_add_results(Tally *tally, Bounds results);
/* As violations_add_many. */
void tally_add_mismatches(Tally *tally, const Plan *plan, Cell *cell, Stretch stretch, size_t found,
                          ViolationTest *test, const void *context);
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
