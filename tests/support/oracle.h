/* The definitions of docs/figures.md for any types, arity and mode, as a plain loop on MPFR. It
 * shares no code with the product, and takes only the facts of a type from it. */
#ifndef ULPSCOPE_TESTS_ORACLE_H
#define ULPSCOPE_TESTS_ORACLE_H

#include "tests/support/truth.h"

typedef int MpfrFunction(mpfr_ptr, mpfr_srcptr x, mpfr_rnd_t);

/* The one for the arity is set. */
typedef struct {
    MpfrFunction *of_one;
    int (*of_two)(mpfr_ptr, mpfr_srcptr x, mpfr_srcptr y, mpfr_rnd_t);
} Reference;

typedef struct {
    uint64_t inputs;
    uint64_t matches;
    uint64_t mismatches;
    uint64_t histogram[HISTOGRAM_BINS];
    double maxima[METRIC_COUNT];
    uint64_t above_half_an_ulp; /* with the mismatches */
} Counts;

void oracle_count(Counts *counts, const Numerics *numerics, Reference reference, Input input,
                  double result);

/* Fails unless the result, whose first requirement is ulp = 0.5, has these figures. */
void oracle_check(const Counts *counts, const Result *result, const char *description);

/* The next value above one of the type. */
double next_value(const NumberType *type, double value);

/* Any types and mode, with the lines that ask for them. `bits` is 8, 16, 32 or 64, for the input.
 * Only with 64 can the result be a double too. */
Numerics random_numerics(Text *lines, int bits);

/* Adds a second argument, which half of the time has a type of its own. */
void add_random_y(Numerics *numerics, Text *lines);

#endif
