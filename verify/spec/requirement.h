/* A line of [require], or of [claim]: a published bound, which is checked and shown but decides
 * nothing. */
#ifndef ULPSCOPE_SPEC_REQUIREMENT_H
#define ULPSCOPE_SPEC_REQUIREMENT_H

#include "number/numerics.h"
#include "spec/limits.h"
#include "spec/span.h"

typedef enum { METRIC_ABS, METRIC_REL, METRIC_ULP, METRIC_COUNT } Metric;

extern const char *const metric_names[METRIC_COUNT];

typedef enum {
    REQUIRE_ABS = METRIC_ABS,
    REQUIRE_REL = METRIC_REL,
    REQUIRE_ULP = METRIC_ULP,
    REQUIRE_EXACT_ABS,
    REQUIRE_EXACT_REL,
    REQUIRE_RMS,
    REQUIRE_RANGE,
    REQUIRE_MONOTONIC,
    REQUIRE_SYMMETRY,
    REQUIRE_EXACT_AT,
    REQUIREMENT_KINDS
} RequirementKind;

extern const char *const requirement_names[REQUIREMENT_KINDS];

typedef struct {
    RequirementKind kind;
    bool is_claim;
    const Entry *entry;
    char *text;   /* the value as written */
    NodeId limit; /* the six limits */
    bool varies;  /* with x */
    bool has_part;
    Span part;      /* after `on` */
    Stretch inputs; /* on which it must hold, in the interval or not */
    Span range;
    int sign; /* +1 for increasing or even, -1 for decreasing or odd */
    double points[MAX_EXACT_POINTS];
    size_t point_count;
} Requirement;

/* On success the caller frees `text`. */
bool parse_requirement(Parser *parser, const Entry *entry, const Numerics *numerics,
                       Requirement *requirement);

static inline bool is_float_limit(RequirementKind kind) {
    return kind <= REQUIRE_ULP;
}

static inline bool is_exact_limit(RequirementKind kind) {
    return kind == REQUIRE_EXACT_ABS || kind == REQUIRE_EXACT_REL;
}

#endif
