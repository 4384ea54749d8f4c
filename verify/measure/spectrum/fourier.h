/* The fast Fourier transform in doubles. Arb's takes seconds for a million values. */
#ifndef ULPSCOPE_MEASURE_SPECTRUM_FOURIER_H
#define ULPSCOPE_MEASURE_SPECTRUM_FOURIER_H

#include <stddef.h>

typedef struct {
    double real;
    double imaginary;
} Complex;

static inline Complex complex_multiply(Complex a, Complex b) {
    return (Complex){a.real * b.real - a.imaginary * b.imaginary,
                     a.real * b.imaginary + a.imaginary * b.real};
}

/* Returns exp(-2 pi i turns). */
Complex clockwise_by(double turns);

/* Returns, for each n from 0 to period/2, the sum of values[j] exp(-2 pi i n j/period). The period
 * is at least 4, and need not be a whole number. The caller frees them. */
Complex *fourier_sums(const double *values, size_t count, double period);

#endif
