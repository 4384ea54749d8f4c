/* The figures of an earlier sweep or search, read from its JSON. */
#ifndef ULPSCOPE_STORE_BASELINE_H
#define ULPSCOPE_STORE_BASELINE_H

#include "base/number/histogram.h"
#include "base/number/places.h"
#include "definition/listed.h"
#include "definition/spec.h"
#include "measure/point.h"
#include "store/json.h"

typedef struct {
    double maxima[METRIC_COUNT]; /* NaN where there was none */
    uint64_t mismatches;
    uint64_t histogram[HISTOGRAM_BINS];
    uint64_t checksum;
    int64_t violations[MAX_REQUIREMENTS]; /* for each of the spec's */
    Bounds levels[DISTORTION_KINDS];      /* infinite if it has no spectrum */
    Places witnesses;                     /* shuffled */
    double *witness_results;
    /* For a search: */
    bool is_proved[MAX_REQUIREMENTS];
    uint64_t method;
    uint64_t trail;
    size_t checksum_lines;
    uint64_t sample;
    uint64_t code_hash; /* 0 if it has none */
    Listed listed;      /* with no places if they were too many */
    uint64_t listed_checksum;
} Figures;

typedef struct {
    Spec spec;
    Figures parts[STYLE_COUNT]; /* those that the spec has */
    bool is_sparse;             /* it is of some recorded inputs */
    uint64_t inputs;
    uint64_t recorded_hash;
    bool has_unread_witness; /* then it has not been loaded */
} Baseline;

/* Call baseline_clear whatever the outcome. */
bool baseline_from_json(Baseline *baseline, const json_t *document, const char *path, Error *error);
bool baseline_load(Baseline *baseline, const char *path, Error *error);
void baseline_clear(Baseline *baseline);

#endif
