/* A result holds all that is known of one approximation, as plain data. Whatever prints or
 * compares takes it from here, and knows nothing of how it was found. */
#ifndef ULPSCOPE_RESULT_RESULT_H
#define ULPSCOPE_RESULT_RESULT_H

#include "base/number/histogram.h"
#include "definition/listed.h"
#include "evaluation/runner/behaviour.h"
#include "measure/point.h"
#include "measure/spectrum/spectrum.h"
#include "proof/real/exact.h"
#include "result/explanation.h"
#include "result/gaps.h"
#include "result/speed.h"

/* All values of a type from one to another. */
typedef struct {
    double first;
    double last;
    uint64_t count; /* 0 if it is empty */
} Extent;

static inline Extent extent_of(const NumberType *type, Stretch stretch) {
    return stretch.first < stretch.end
               ? (Extent){value_at(type, stretch.first), value_at(type, stretch.end - 1),
                          stretch_size(stretch)}
               : (Extent){0};
}

typedef struct {
    const Requirement *requirement;
    bool holds;
    bool is_unproved; /* neither proved nor refuted, as an exact limit or an rms can be; it does not
                         hold */
    bool is_proved;   /* it holds, and not only on the inputs that were tried */
    bool lacks_records; /* some negatives, or some results of a peer, are not recorded */
    uint64_t violations;
    uint64_t undecided; /* inputs at which it is assumed to hold or to fail; see Point */
    /* For a relative limit: the inputs whose reference is tiny, and those of them that break it. */
    uint64_t tiny;
    uint64_t oversized;
    bool has_witness;
    Point witness;  /* the worst input for a limit, else the lowest */
    double partner; /* the result at the witness's partner, for a property that has one; or that of
                       a peer */
    size_t peer;    /* which of them */
    bool has_alone; /* the witness is among mixed neighbours, and this is known: */
    Point alone;    /* its result with copies of it in the other lanes */
    ExactMaximum exact; /* for an exact limit */
    /* For a broken limit: */
    double tolerance; /* its value at a witness that is finite; 1 for an exact limit that varies */
    double origin;    /* 0, or else its first input */
    Extent good;      /* the inputs around the origin on which it holds */
    /* For a limit that varies or has a part: its value at the first and the last input of each
     * cell, and NaN outside the part. Else NULL. */
    double (*curve)[2];
} Verdict;

static inline bool verdict_is_plain_pass(const Verdict *verdict) {
    return verdict->holds && verdict->undecided == 0;
}

/* Neither proved nor refuted. */
static inline bool verdict_is_open(const Verdict *verdict) {
    return verdict->is_unproved ||
           (verdict->undecided > 0 && verdict->violations <= verdict->undecided);
}

/* The verdict is on a limit. */
static inline Metric verdict_metric(const Verdict *verdict) {
    return verdict->requirement->rule->metric;
}

/* Whether the witness breaks a limit by its error, and not as a special or by its size. */
static inline bool verdict_shows_error(const Verdict *verdict) {
    return verdict->has_witness && verdict->witness.kind == POINT_FINITE &&
           (verdict_metric(verdict) != METRIC_REL || verdict->witness.has_relative);
}

/* Bounds on the errors that were met in a cell or a binade, at most 0.1% of the largest too wide.
 */
typedef struct {
    Extent inputs;
    Extent inputs_y;             /* empty for one argument */
    Bounds errors[METRIC_COUNT]; /* signed, but from 0 for METRIC_REL; NaN if there is none */
    uint64_t mismatches;
} Envelope;

static inline double envelope_size(const Envelope *envelope, Metric metric) {
    return fmax(fabs(envelope->errors[metric].low), fabs(envelope->errors[metric].high));
}

/* Adds the errors and the mismatches. */
void envelope_extend(Envelope *envelope, const Envelope *next);

typedef enum {
    AVERAGE_BIAS,
    AVERAGE_SIZE,
    AVERAGE_RMS,
    AVERAGE_CORRECT,
    AVERAGE_COUNT
} AverageKind;

/* Further digits would be those of the sample. */
enum { AVERAGE_DIGITS = 6 };

/* For an x, and any y, that is uniform over its interval. */
typedef struct {
    double values[AVERAGE_COUNT];  /* the errors are NaN if no input has one */
    bool is_estimate;              /* a sample stands for some inputs */
    double margins[AVERAGE_COUNT]; /* three standard errors of that */
    Bounds rms;                    /* proved */
} Average;

/* Levels in dB that are nearer than this count as the same. */
#define LEVEL_RESOLUTION 0.01

typedef struct {
    Spectrum spectrum; /* its margins allow for what the sweep has found too */
    Waveform waveform;
    Harmonic largest;
    bool is_in_noise; /* a larger harmonic may be hidden, so the SFDR is its lower bound */
    double levels[DISTORTION_KINDS];
    Bounds bounds[DISTORTION_KINDS];
} Distortion;

/* The first is of the body, and leads to one for each other style of call. */
typedef struct Result {
    const Spec *spec;
    char *name; /* see name_of_part */
    struct Result *next;
    CallStyle style;
    bool is_quick;
    bool is_searched;
    bool passes; /* and so do the parts after it */
    Behaviour behaviour;
    Point unstable[2]; /* the two results of an instability */
    Listed listed;
    Extent interval;
    Extent interval_y; /* empty for one argument */
    double origin;     /* 0, or else the first input */
    /* The rest is empty after a fault, unless it is partial. */
    uint64_t inputs; /* that were tried; in a search, some more than once */
    uint64_t
        counted; /* those that the histogram and the matches are of; in a search, its even sample */
    uint64_t excepted; /* a search and a sample count only some */
    uint64_t histogram[HISTOGRAM_BINS];
    uint64_t matches;
    uint64_t mismatches;
    uint64_t wrong_zeros; /* that would break `zero_sign` */
    uint64_t assumed;     /* see Point */
    uint64_t checksum;
    Extent results; /* NaN aside */
    bool has_maximum[METRIC_COUNT];
    bool has_upper; /* from a sweep, or a proof was tried */
    bool has_average;
    Point maxima[METRIC_COUNT];
    double upper[METRIC_COUNT]; /* proved for every input; infinite if it failed */
    Average average;
    Distortion distortion;
    Point ends[2];
    bool has_end[2]; /* it is not left out */
    bool is_end_outside[2];
    Point first_mismatch;
    Point first_wrong_zero;
    Gaps gaps;
    Envelope *cells; /* row by row */
    size_t cell_count;
    size_t column_count;
    Envelope *binades; /* for two arguments, the columns */
    size_t binade_count;
    /* For a search: */
    uint64_t trail; /* see Tally */
    uint64_t method;
    size_t checksum_lines;
    uint64_t earlier_checksum; /* these three as in Tally */
    uint64_t listed_checksum;
    uint64_t scattered;
    Probe *witnesses; /* its own, and then those of an earlier one */
    size_t witness_count;
    Speed *speed;             /* NULL unless it was timed */
    Explanation *explanation; /* NULL unless one was made */
    bool has_exact;
    ExactResult exact;
    Verdict verdicts[MAX_REQUIREMENTS];
    size_t verdict_count;
} Result;

/* Returns the approximation's name, and after it any other style than the body: "sin (tail)". The
 * caller frees it. */
char *name_of_part(const Spec *spec, CallStyle style);

/* `Result result = {0}` may be cleared too. */
void result_clear(Result *result);

/* Whether its inputs are those of a recording that does not have them all. */
static inline bool result_is_sparse(const Result *result) {
    return result->behaviour.recorded.is_sparse;
}

/* What `except` names is no part of what must be covered. */
static inline bool result_is_exhaustive(const Result *result) {
    return !result->is_quick && !result->is_searched && !result->behaviour.is_partial &&
           !result_is_sparse(result);
}

static inline const char *coverage_word(const Result *result) {
    return result->behaviour.is_partial ? "partial"
           : result_is_sparse(result)   ? "recorded"
           : result->is_quick           ? "sampled"
           : result->is_searched        ? "searched"
                                        : "exhaustive";
}

static inline bool result_has_fault(const Result *result) {
    return result->behaviour.fault.kind != FAULT_NONE;
}

static inline bool result_has_figures(const Result *result) {
    return behaviour_allows_figures(&result->behaviour);
}

static inline bool result_has_any_fault(const Result *result) {
    return result_has_fault(result) || (result->next != NULL && result_has_any_fault(result->next));
}

static inline bool result_has_spectrum(const Result *result) {
    return result->distortion.spectrum.status == SPECTRUM_TAKEN;
}

/* Whether a requirement has inputs that could not be decided. */
bool result_rests_on_assumption(const Result *result);
/* Returns the part whose verdict with this index stands for all. */
const Result *result_deciding(const Result *result, size_t index);

/* The largest |error|, or NaN. */
static inline double result_maximum(const Result *result, Metric metric) {
    return result->has_maximum[metric] ? fabs(result->maxima[metric].errors[metric]) : NAN;
}

/* Returns an error that no input exceeds: by a sweep, or for a search by the proof. It is infinite
 * if there is none. */
static inline double sure_error(const Result *result, Metric metric) {
    return result->mismatches > 0         ? INFINITY
           : result_is_exhaustive(result) ? result_maximum(result, metric)
           : result->has_upper            ? result->upper[metric]
                                          : INFINITY;
}

/* The count includes the matching specials. */
static inline uint64_t result_correct_count(const Result *result) {
    return result->histogram[0] + result->matches;
}

#endif
