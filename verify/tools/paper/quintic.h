/* A polynomial x(A + s(B + Cs)) with s = x*x, and its error against sin x on [0, pi/2]. */
#ifndef ULPSCOPE_TOOLS_PAPER_QUINTIC_H
#define ULPSCOPE_TOOLS_PAPER_QUINTIC_H

#include "calculus/functions/mpfr.h"

enum { DERIVATION_PRECISION = 256, MOST_PEAKS = 4 };

typedef struct {
    const char *name;
    mpfr_t coefficients[3];
    /* By rising x: the interior extrema, and pi/2 unless the error is 0 there. */
    mpfr_t peak_places[MOST_PEAKS];
    mpfr_t peak_errors[MOST_PEAKS];
    int peak_count;
    mpfr_t largest; /* in size */
} Quintic;

void quintic_init(Quintic *quintic, const char *name);
void quintic_clear(Quintic *quintic);

/* Call it once the coefficients are set. */
void quintic_find_peaks(Quintic *quintic);

void quintic_value(mpfr_t value, const Quintic *quintic, const mpfr_t x);
void quintic_error(mpfr_t error, const Quintic *quintic, const mpfr_t x);

typedef struct {
    const char *name;
    mpfr_srcptr value;
} Named;

/* Evaluates a constant expression of the paper's. The list of names ends in one that is NULL. */
void calculate(mpfr_t result, const char *expression, const Named *names);

#endif
