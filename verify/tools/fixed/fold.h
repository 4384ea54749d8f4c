/* The first steps of an integer formula. They bring x to a whole number u in a short range, by the
 * period or the symmetry of the reference, and by a clamp where it is flat. */
#ifndef ULPSCOPE_TOOLS_FIXED_FOLD_H
#define ULPSCOPE_TOOLS_FIXED_FOLD_H

#include "tools/reduce/scheme.h"

typedef enum { FOLD_NONE, FOLD_MIRROR, FOLD_QUARTER, FOLD_TRIANGLE, FOLD_OCTAVE } FoldKind;

typedef struct {
    Operand u;
    char *reference; /* It gives the result less the offset, for an x of u times the unit. */
    double unit;
    double offset;    /* in LSB */
    Numeral negation; /* Where this condition holds, that part changes sign. It may be empty. */
    int guard_bits;   /* If it is not 0, the part is then divided by 2^k, and k is at least this. */
    int parity;       /* of that part, about u = 0 */
    FoldKind kind;
    bool is_steep_at_zero; /* as a root or a logarithm is */
} Fold;

/* Whether the offset can go into the polynomial, as nothing happens to that first. */
static inline bool takes_offset_first(const Fold *fold) {
    return fold->negation.text[0] == '\0' && fold->guard_bits == 0;
}

/* What is known of the reference on the raw inputs. */
typedef struct {
    Composition composition;
    Bounds inputs;
    Bounds active;  /* Outside these inputs the reference is flat or NaN. */
    Bounds results; /* in LSB, about */
    double largest; /* It is the greatest size found on the active inputs, in LSB and unclamped. */
    double largest_at;
    double at_zero; /* in LSB */
    int parity;     /* of the reference less its value at 0, if it is odd */
    bool is_sine;
    bool is_exponential;
    bool is_steep_at_zero;
} Profile;

/* A part counts as flat if it stays within the tolerance, which is in LSB. */
Profile profile_of(const Problem *problem, double tolerance);

/* Returns the reference at a raw input, in LSB and clamped to the result type. */
double result_at(const Problem *problem, double input);

/* The caller frees its reference. */
Fold add_fold(Scheme *scheme, const Profile *profile);

/* Returns how many bits the size of a value of the arithmetic may have. */
static inline int value_bits(const Scheme *scheme) {
    return scheme_type(scheme)->bits - 1;
}

#endif
