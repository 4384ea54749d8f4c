/* A spec is an approximation that has been read and checked. It says what to run, against what,
 * on which inputs, and what must hold. Later stages may trust it. */
#ifndef ULPSCOPE_DEFINITION_SPEC_H
#define ULPSCOPE_DEFINITION_SPEC_H

#include "definition/keys.h"
#include "definition/magic.h"
#include "definition/parser.h"
#include "definition/requirement.h"
#include "definition/source_kind.h"
#include "definition/waveform.h"

/* How compiled code is called. Each style that a file asks for gets a sweep of its own, which is a
 * part of its result. */
typedef enum {
    STYLE_BODY,  /* with many inputs a call */
    STYLE_TAIL,  /* with one */
    STYLE_MIXED, /* with other values in the other lanes */
    STYLE_COUNT
} CallStyle;

/* These are the parts' keys in JSON, and follow their names in brackets. */
extern const char *const style_names[STYLE_COUNT];

/* What the other lanes of a call may hold, if a result may depend on them. */
typedef enum { NEIGHBOURS_NONE, NEIGHBOURS_INTERVAL, NEIGHBOURS_ANY } Neighbours;

typedef struct Spec {
    Document document;
    char *name;             /* ends with @ and the variant, if it is one */
    char *variant;          /* NULL unless it is one */
    char *path;             /* NULL if it came from flags alone */
    char *texts[KEY_COUNT]; /* each on one line; NULL if not given */
    Expr expr;              /* holds every node named here */
    NodeId formula;         /* NO_NODE unless it is of that kind */
    NodeId real_formula;    /* the same, as real arithmetic is to read it */
    MagicSums magic_sums;   /* where those two differ */
    NodeId reference_as_written;
    NodeId ref;          /* as a limit sees it: clamped, if the result saturates */
    Expr reference;      /* simplified, for every float */
    Expr real_reference; /* simplified further, for real arithmetic */
    Expr exception;      /* simplified: 1 at the inputs that are left out. Empty without `except` */
    Numerics numerics;
    union {
        Span intervals[MAX_ARITY]; /* with one argument, that of y has only the ordinal 0 */
        Span interval;             /* that of x */
    };
    NodeId *let_nodes; /* for each entry of the document; NO_NODE unless the formula has its name */
    DefinedCalls defined_calls; /* in `expr` */
    double effort;
    bool is_gated[METRIC_COUNT];           /* that maximum may not grow */
    bool is_level_gated[DISTORTION_KINDS]; /* that figure of the spectrum may not get worse */
    bool is_recorded; /* its inputs are those of a recording: its own, or in `diff` its peer's */
    bool has_tail;    /* a scalar tail, which gets a sweep of its own */
    Signature signature;
    Neighbours neighbours;
    SourceKind source_kind;
    int most_processes;    /* 0 for one for each thread */
    int stated_operations; /* 0 if not given */
    Requirement requirements[MAX_REQUIREMENTS];
    size_t requirement_count;
    /* Its results are compared with those of these, which have the same inputs and types. */
    struct Spec *peers;
    size_t peer_count;
    Text warnings; /* whole lines */
} Spec;

#define CONSTANT_OUT_OF_RANGE "a constant in this formula is undefined, or too large"

/* Takes over the document. The path may be NULL. Call spec_clear whatever the outcome. */
bool spec_from_document(Spec *spec, Document *document, const char *name, const char *path,
                        Error *error);

/* Reads the text of a file that is in memory, and has neither `include` nor variants. */
bool spec_from_text(Spec *spec, const char *name, const char *text, Error *error);

void spec_clear(Spec *spec);

/* Leaves it with no requirement, no claim and no peer. */
void spec_drop_requirements(Spec *spec);

/* Takes over the peer, which is left empty. */
void spec_add_peer(Spec *spec, Spec *peer);

/* Names what keeps two from having their results compared, such as "their intervals"; or NULL. */
const char *obstacle_to_comparing(const Spec *a, const Spec *b);

/* Only a formula can be counted, tuned or emitted. */
static inline bool spec_has_formula(const Spec *spec) {
    return spec->formula != NO_NODE;
}

static inline bool spec_has_integer_formula(const Spec *spec) {
    return spec_has_formula(spec) && has_integer_arithmetic(&spec->numerics);
}

/* Only such a formula can be analysed in real arithmetic, bounded or explained. */
static inline bool spec_has_floating_formula(const Spec *spec) {
    return spec_has_formula(spec) && !has_integer_arithmetic(&spec->numerics);
}

static inline bool spec_has_style(const Spec *spec, CallStyle style) {
    return style == STYLE_BODY ||
           (style == STYLE_TAIL ? spec->has_tail : spec->neighbours != NEIGHBOURS_NONE);
}

/* Among mixed neighbours each result is compared with no other, and the flags are those of all
 * lanes. */
static inline bool style_checks(CallStyle style, const Requirement *requirement) {
    return style != STYLE_MIXED ||
           (requirement->rule->partner == PARTNER_NONE && !requirement->rule->needs_status &&
            requirement->rule->subject != ABOUT_VARIANTS);
}

/* Whether a requirement needs the flags or errno of each call. */
static inline bool spec_needs_status(const Spec *spec) {
    for (size_t i = 0; i < spec->requirement_count; i++)
        if (spec->requirements[i].rule->needs_status)
            return true;
    return false;
}

/* Whether a requirement, a claim or the gate needs the spectrum. */
static inline bool spec_needs_spectrum(const Spec *spec) {
    for (size_t i = 0; i < spec->requirement_count; i++)
        if (spec->requirements[i].rule->subject == ABOUT_SPECTRUM)
            return true;
    return spec->is_level_gated[DISTORTION_SFDR] || spec->is_level_gated[DISTORTION_THD];
}

/* Claims do not count. They come after the requirements. */
static inline bool spec_has_requirements(const Spec *spec) {
    return spec->requirement_count > 0 && !spec->requirements[0].is_claim;
}

static inline bool spec_has_exception(const Spec *spec) {
    return spec->exception.count > 0;
}

static inline Stretch spec_inputs(const Spec *spec, Variable variable) {
    return spec->intervals[variable].ordinals;
}

static inline bool spec_has_place(const Spec *spec, Place place) {
    return stretch_has(spec->interval.ordinals, place.x) &&
           stretch_has(spec_inputs(spec, VARIABLE_Y), place.y);
}

/* Counts the inputs or the pairs in the intervals, exactly up to 2^53. */
static inline double spec_input_count(const Spec *spec) {
    return (double)stretch_size(spec->interval.ordinals) *
           (double)stretch_size(spec_inputs(spec, VARIABLE_Y));
}

/* Whether they are too many to sweep. */
static inline bool spec_is_searched(const Spec *spec) {
    return spec_input_count(spec) > FLOAT_COUNT && !spec->is_recorded;
}

/* Whether x, and any y, can be uniform over its interval. */
static inline bool spec_has_averages(const Spec *spec) {
    for (Variable variable = 0; variable < spec->numerics.arity; variable++)
        if (type_is_floating(&spec->numerics.arguments[variable]) &&
            !span_is_bounded(&spec->intervals[variable]))
            return false;
    return true;
}

Waveform spec_waveform(const Spec *spec);

/* KEY_INTERVAL_Y, or the key that stands for it. */
static inline Key spec_key_of_y(const Spec *spec) {
    return spec->texts[KEY_INTERVAL_Y] != NULL ? KEY_INTERVAL_Y : KEY_INTERVAL;
}

/* The first line of [require] of this kind, or NULL. */
const Requirement *spec_requirement(const Spec *spec, RequirementKind kind);

/* The folder to which the key's paths are relative. The caller frees it. */
char *spec_folder(const Spec *spec, Key key);
char *spec_absolute_folder(const Spec *spec, Key key);

/* The path of the one file that a key names. The caller frees it. */
char *spec_file(const Spec *spec, Key key);

/* Adds the words of a key's value, as split_value does. */
void spec_words(const Spec *spec, Key key, List *words);

/* Adds the words of a key that is a command. A path to its program is made absolute. */
void spec_command(const Spec *spec, Key key, List *command);

/* Fails because the compiler or interpreter of the source, such as "Rust", cannot be started. */
bool spec_refuse_compiler(const Spec *spec, const char *name, const Error *cause, Error *error);

/* The kind of error that the file cares about: that of its first limit, or else of its gate. */
Metric main_metric(const Spec *spec);

/* Returns the key that says where the approximation is. */
Key spec_candidate_key(const Spec *spec);

/* Returns FILE or FILE@VARIANT, for a Spec from a file. The caller frees it. */
char *spec_argument(const Spec *spec);

const Entry *spec_entry(const Spec *spec, Key key);

#endif
