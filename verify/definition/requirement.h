/* A line of [require], or of [claim]: a published bound, which is checked and shown but decides
 * nothing. */
#ifndef ULPSCOPE_DEFINITION_REQUIREMENT_H
#define ULPSCOPE_DEFINITION_REQUIREMENT_H

#include "base/number/numerics.h"
#include "base/util/numeral.h"
#include "definition/limits.h"
#include "definition/span.h"

typedef enum { METRIC_ABS, METRIC_REL, METRIC_ULP, METRIC_COUNT } Metric;

extern const char *const metric_names[METRIC_COUNT];

/* The figures of a spectrum, in dB. */
typedef enum { DISTORTION_SFDR, DISTORTION_THD, DISTORTION_KINDS } DistortionKind;

extern const char *const level_names[DISTORTION_KINDS];

/* A higher SFDR is better, and a higher THD is worse. This rises as either gets worse. */
static inline double badness_of(DistortionKind level, double decibels) {
    return level == DISTORTION_SFDR ? -decibels : decibels;
}

static inline Bounds badness_within(DistortionKind level, Bounds decibels) {
    return level == DISTORTION_SFDR ? (Bounds){-decibels.high, -decibels.low} : decibels;
}

/* Each has a row in requirement.c. Their order is of no account. */
typedef enum {
    REQUIRE_ABS,
    REQUIRE_REL,
    REQUIRE_ULP,
    REQUIRE_EXACT_ABS,
    REQUIRE_EXACT_REL,
    REQUIRE_RMS,
    REQUIRE_RANGE,
    REQUIRE_MONOTONIC,
    REQUIRE_SYMMETRY,
    REQUIRE_EXACT_AT,
    REQUIRE_STEPS,
    REQUIRE_ZERO_SIGN,
    REQUIRE_EXACT_CASES,
    REQUIRE_EXCEPTIONS,
    REQUIRE_ERRNO,
    REQUIRE_SAME_BITS,
    REQUIRE_SFDR,
    REQUIRE_THD,
    REQUIREMENT_KINDS
} RequirementKind;

/* What a requirement is about, and so who decides it. */
typedef enum {
    ABOUT_ERRORS,       /* of each input */
    ABOUT_EXACT_ERRORS, /* in real arithmetic */
    ABOUT_RMS,
    ABOUT_SPECTRUM,
    ABOUT_RESULTS, /* a property, which has a checker in properties.c */
    ABOUT_POINTS,
    ABOUT_VARIANTS,
    ABOUT_CONFORMANCE /* of each result to its reference; see measure/conformance/ */
} RequirementSubject;

typedef enum {
    VALUE_LIMIT,
    VALUE_DECIBELS,
    VALUE_RANGE,
    VALUE_CHOICE,
    VALUE_POINTS,
    VALUE_COUNT,
    VALUE_SWITCH
} ValueSyntax;

/* The other input whose result a property compares with. */
typedef enum { PARTNER_NONE, PARTNER_NEXT, PARTNER_NEGATED, PARTNER_KINDS } Partner;

typedef struct {
    const char *name;
    RequirementSubject subject;
    ValueSyntax syntax;
    Metric metric;
    Partner partner;
    DistortionKind level;
    bool takes_pairs;
    bool needs_status;      /* the flags and errno of each call */
    const char *choices[2]; /* for a sign of +1 and of -1 */
} RequirementRule;

extern const RequirementRule requirement_rules[REQUIREMENT_KINDS];

typedef struct {
    RequirementKind kind;
    const RequirementRule *rule;
    bool is_claim;
    const Entry *entry;
    char *text;   /* the value as written */
    NodeId limit; /* for VALUE_LIMIT */
    bool varies;  /* with x */
    bool has_part;
    Span part;      /* after `on` */
    Stretch inputs; /* on which it must hold, in the interval or not */
    Span range;
    int sign;       /* for VALUE_CHOICE, and +1 or -1 for VALUE_SWITCH */
    uint64_t count; /* for VALUE_COUNT */
    double decibels;
    double points[MAX_EXACT_POINTS];
    size_t point_count;
} Requirement;

/* A bit for each kind. */
typedef uint32_t RequirementSet;

static inline RequirementSet set_of(RequirementKind kind) {
    return (RequirementSet)1 << kind;
}

/* On success the caller frees `text`. */
bool parse_requirement(Parser *parser, const Entry *entry, const Numerics *numerics,
                       Requirement *requirement);

/* `zero_sign = no` asks for nothing. It lets a variant or a flag take back a line. */
static inline bool requirement_is_off(const Requirement *requirement) {
    return requirement->rule->syntax == VALUE_SWITCH && requirement->sign < 0;
}

static inline bool is_float_limit(RequirementKind kind) {
    return requirement_rules[kind].subject == ABOUT_ERRORS;
}

static inline bool is_exact_limit(RequirementKind kind) {
    return requirement_rules[kind].subject == ABOUT_EXACT_ERRORS;
}

/* The least limit on an error that is not 0. */
Numeral least_limit(void);

#endif
