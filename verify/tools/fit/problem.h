/* What to fit: a sum of powers of x - centre, or a quotient of two. */
#ifndef ULPSCOPE_TOOLS_FIT_PROBLEM_H
#define ULPSCOPE_TOOLS_FIT_PROBLEM_H

#include "base/util/numeral.h"
#include "calculus/functions/arb.h"
#include "tools/fit/form.h"

enum { MAX_FIT_POWER = 64, MAX_FIT_TERMS = MAX_FIT_POWER + 1, MAX_PINS = 16, MAX_PIECES = 1024 };

typedef struct {
    int power;
    NodeId fixed;           /* NO_NODE if the coefficient is free */
    const char *fixed_text; /* as the user wrote it */
    bool is_in_denominator;
} Term;

/* c3 or d2. */
Numeral term_name(const Term *term);

/* An end of a piece at which it meets its neighbour. */
typedef struct {
    bool is_set;
    double error; /* that both have there, in the units of the metric */
} Joint;

/* What a fit makes least. The last two have the metric METRIC_ABS. */
typedef enum {
    OBJECTIVE_MAXIMUM,
    OBJECTIVE_RMS,
    OBJECTIVE_SFDR /* Its error is the largest harmonic over the fundamental. */
} Objective;

typedef struct {
    const Spec *spec; /* has the reference, the interval and any range; its formula is not used */
    const char *reference; /* as the file is to have it */
    const Form *form;      /* NULL for the polynomial alone */
    Weight *weight;        /* NULL for 1 */
    Objective objective;
    Metric metric;
    Term terms[MAX_FIT_TERMS]; /* by rising power, and the numerator's first */
    size_t term_count;
    NodeId pins[MAX_PINS]; /* where the fit equals the reference */
    size_t pin_count;
    NodeId slope_pins[MAX_PINS]; /* where it has the reference's slope */
    size_t slope_pin_count;
    double centre;      /* a value of the arithmetic */
    int zoom_bits;      /* the variable is (x - centre) 2^zoom_bits */
    size_t piece_count; /* of equal length; 0 or 1 for the whole interval */
    size_t piece;       /* which of them this problem is of */
    bool is_continuous;
    Joint joints[2];
    double target;             /* 0, or an error above which only a lower bound is wanted */
    const char *given_target;  /* the user's, as a bare expression; NULL if there is none */
    double given_target_value; /* rounded down */
    const double *start;       /* inputs at which to level the error first; NULL to choose them */
} Problem;

static inline bool has_finite_ends(const Spec *spec) {
    const NumberType *type = &spec->numerics.input;
    return spec->interval.values[LOW] >= type->least &&
           spec->interval.values[HIGH] <= type->greatest;
}

/* The coefficients have this type. */
static inline const NumberType *arithmetic_of(const Problem *problem) {
    return &problem->spec->numerics.arithmetic;
}

static inline double to_arithmetic(const Problem *problem, double value) {
    return type_round(arithmetic_of(problem), value, ROUND_NEAREST).value;
}

static inline const NumberType *result_type_of(const Problem *problem) {
    return &problem->spec->numerics.result;
}

/* The relative gap between results, at its widest. */
static inline double epsilon_of(const Problem *problem) {
    return power_of_two(1 - result_type_of(problem)->precision);
}

/* The requirement that limits its error. */
static inline RequirementKind limit_kind(const Problem *problem) {
    return problem->objective == OBJECTIVE_RMS    ? REQUIRE_RMS
           : problem->objective == OBJECTIVE_SFDR ? REQUIRE_SFDR
                                                  : (RequirementKind)problem->metric;
}

/* The weight of that limit. One on the RMS error has none. */
static inline Weight *limit_weight(const Problem *problem) {
    return problem->objective == OBJECTIVE_MAXIMUM ? problem->weight : NULL;
}

static inline const char *error_word(const Problem *problem) {
    return problem->objective == OBJECTIVE_SFDR ? "SFDR" : "error";
}

/* "1.2e-5", or for an SFDR "91.52 dB". */
Numeral error_numeral(const Problem *problem, double error, int digits);
/* The same, but an error is rounded up. */
Numeral error_bound_numeral(const Problem *problem, double error, int digits);

static inline bool misses_target(const Problem *problem, double level) {
    return problem->target > 0 && level > problem->target;
}

/* These two are for a polynomial that is not a quotient. */
static inline int highest_power(const Problem *problem) {
    return problem->terms[problem->term_count - 1].power;
}

static inline bool has_all_powers(const Problem *problem) {
    return (size_t)highest_power(problem) + 1 == problem->term_count;
}

static inline bool has_pieces(const Problem *problem) {
    return problem->piece_count > 1;
}

/* There may also be a table of centres. */
enum { MAX_TABLE_ENTRIES = 8192 };
_Static_assert(MAX_TABLE_ENTRIES + MAX_PIECES < MAX_TABLE_VALUES, "a table fits in a file");

/* Whether its entries fit in a file, and the arithmetic can count its pieces. */
static inline bool can_write_table(const Problem *problem) {
    return problem->piece_count * problem->term_count <= MAX_TABLE_ENTRIES &&
           (double)problem->piece_count <= power_of_two(arithmetic_of(problem)->precision);
}

/* Where a piece starts, or with the count of pieces where the last ends. The interval's own ends
 * are rounded inward to the precision. */
void piece_start(arf_t place, const Problem *problem, size_t piece, slong precision);

/* False only if the reference is surely larger in size on all of the interval. */
bool may_come_below(const Spec *spec, double size);

size_t numerator_count(const Problem *problem);
bool has_fixed_term(const Problem *problem);

static inline bool is_rational(const Problem *problem) {
    return numerator_count(problem) < problem->term_count;
}

/* Whether a term may be in a fit that is even (+1) or odd (-1). Any may be in one that is neither.
 */
static inline bool suits_parity(const Term *term, int parity) {
    return parity == 0 || (term->power % 2 == 0) == (parity > 0 || term->is_in_denominator);
}

/* +1 if it is even, -1 if it is odd, else 0; by trial at a few points. */
int reference_parity(const Problem *problem);

/* The same for the best polynomial on a symmetric interval, given the form and the weight. */
int polynomial_parity(const Problem *problem);

#endif
