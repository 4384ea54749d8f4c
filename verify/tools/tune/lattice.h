/* The floats near the real coefficients form a lattice. Changing one coefficient by a float changes
 * the error a lot, but some combined changes nearly cancel. LLL reduction finds those. */
#ifndef ULPSCOPE_TOOLS_TUNE_LATTICE_H
#define ULPSCOPE_TOOLS_TUNE_LATTICE_H

#include "base/util/random.h"
#include "tools/tune/template.h"

enum { MOST_SAMPLES = 1024 };

/* The exact error of values near the first ones, which is linear in their changes. */
typedef struct {
    size_t count; /* of the unknowns */
    size_t sample_count;
    double start[MAX_UNKNOWNS];
    double to_best[MAX_UNKNOWNS]; /* the changes that give the least error in real arithmetic */
    double x[MOST_SAMPLES];
    double errors[MOST_SAMPLES];               /* at the start */
    double slopes[MAX_UNKNOWNS][MOST_SAMPLES]; /* by each unknown */
} Linearisation;

typedef struct {
    const NumberType *type;
    Linearisation linear;
    double moves[MAX_UNKNOWNS][MAX_UNKNOWNS]; /* changes of the unknowns, by whole floats */
    double effects[MAX_UNKNOWNS];             /* how much each move changes the error, typically */
    double nearest[MAX_UNKNOWNS];             /* a point near the best real values */
} Lattice;

/* Returns the gap between the values of an unknown near this one, which a double must hold. */
static inline double spacing_at(const NumberType *type, double value) {
    return greater(type_ulp(type, value), ldexp(DBL_EPSILON, double_exponent(value)));
}

/* Call it with the linearisation filled in. `error` is about what the first values give. */
void lattice_init(Lattice *lattice, const NumberType *type, double error);
/* Returns the error at one of the samples. */
double lattice_error(const Lattice *lattice, const double *values, size_t sample);
/* Adds a random combination of moves, whose effect is about `size`. */
void lattice_step(const Lattice *lattice, Random *random, double size, double *values);

#endif
