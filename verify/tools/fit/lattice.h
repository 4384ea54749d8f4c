/* The floats near the real coefficients form a lattice. Changing one coefficient by a float changes
 * the error a lot, but some combined changes nearly cancel. LLL reduction finds those. */
#ifndef ULPSCOPE_TOOLS_FIT_LATTICE_H
#define ULPSCOPE_TOOLS_FIT_LATTICE_H

#include "base/util/random.h"
#include "tools/fit/draft.h"

enum { LATTICE_SAMPLES = 96 };

/* The exact error of coefficients near the real ones, which is linear in their changes. */
typedef struct {
    double x[LATTICE_SAMPLES];
    double errors[LATTICE_SAMPLES];                /* with the rounded coefficients */
    double slopes[MAX_FIT_TERMS][LATTICE_SAMPLES]; /* by each term */
    double rounded[MAX_FIT_TERMS];
} Linearisation;

typedef struct {
    const NumberType *type;
    Linearisation linear;
    size_t terms[MAX_FIT_TERMS]; /* those that are free */
    size_t count;
    double moves[MAX_FIT_TERMS][MAX_FIT_TERMS]; /* changes of those terms, by whole floats */
    double effects[MAX_FIT_TERMS]; /* how much each move changes the error, typically */
    double nearest[MAX_FIT_TERMS]; /* for every term: a point near the real coefficients */
} Lattice;

/* Rounds each real coefficient to nearest. */
void round_coefficients(double *rounded, arb_srcptr real, const Problem *problem);

/* `error` is about what the rounded coefficients give. */
void lattice_init(Lattice *lattice, const Draft *draft, arb_srcptr real, double error);

/* Returns the error at one of the samples. */
double lattice_error(const Lattice *lattice, const double *coefficients, int sample);

/* Adds a random combination of moves, whose effect is about `size`. */
void lattice_step(const Lattice *lattice, Random *random, double size, double *coefficients);

#endif
