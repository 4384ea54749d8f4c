#include "measure/spectrum/fourier.h"

#include "base/util/memory.h"

#include <math.h>
#include <string.h>

Complex clockwise_by(double turns) {
    const double angle = 2 * M_PI * (turns - rint(turns));
    return (Complex){cos(angle), -sin(angle)};
}

static Complex conjugate(Complex a) {
    return (Complex){a.real, -a.imaginary};
}

static Complex sum_of(Complex a, Complex b) {
    return (Complex){a.real + b.real, a.imaginary + b.imaginary};
}

static Complex difference_of(Complex a, Complex b) {
    return (Complex){a.real - b.real, a.imaginary - b.imaginary};
}

/* For each power of two n up to the size, entry n/2 + k is exp(-2 pi i k/n). */
static Complex *new_twiddles(size_t size) {
    Complex *twiddles = allocate(size, sizeof(Complex));
    for (size_t k = 0; k < size / 2; k++)
        twiddles[size / 2 + k] = clockwise_by((double)k / (double)size);
    for (size_t i = size / 2; i-- > 1;)
        twiddles[i] = twiddles[2 * i];
    return twiddles;
}

/* Decimation in frequency (Gentleman and Sande, 1966). It goes depth first, for the cache's sake.
 */
static void split(Complex *values, size_t size, const Complex *twiddles) {
    const size_t half = size / 2;
    for (size_t k = 0; k < half; k++) {
        const Complex difference = difference_of(values[k], values[half + k]);
        values[k] = sum_of(values[k], values[half + k]);
        values[half + k] = complex_multiply(difference, twiddles[half + k]);
    }
    for (size_t part = 0; part < 2 && half > 1; part++)
        split(values + part * half, half, twiddles);
}

/* The size is a power of two. */
static void transform(Complex *values, size_t size, const Complex *twiddles) {
    split(values, size, twiddles);
    for (size_t i = 0, reversed = 0; i < size; i++) {
        if (i < reversed) {
            const Complex kept = values[i];
            values[i] = values[reversed];
            values[reversed] = kept;
        }
        size_t bit = size / 2;
        for (; (reversed & bit) != 0; bit /= 2)
            reversed ^= bit;
        reversed |= bit;
    }
}

/* The even and the odd values are the two parts of a complex transform of half the length. Its
 * entries n and size - n together tell their sums apart. */
static Complex *sums_by_halves(const double *values, size_t count, size_t period) {
    const size_t size = period / 2;
    Complex *sums = allocate(size + 1, sizeof(Complex));
    memcpy(sums, values, count * sizeof(double));
    Complex *twiddles = new_twiddles(size);
    transform(sums, size, twiddles);
    free(twiddles);
    sums[size] = sums[0];
    for (size_t n = 0; n <= size / 2; n++) {
        const Complex mirrored = conjugate(sums[size - n]);
        const Complex even = complex_multiply(sum_of(sums[n], mirrored), (Complex){0.5, 0});
        const Complex odd =
            complex_multiply(complex_multiply(difference_of(sums[n], mirrored), (Complex){0, -0.5}),
                             clockwise_by((double)n / (double)period));
        sums[n] = sum_of(even, odd);
        sums[size - n] = conjugate(difference_of(even, odd));
    }
    return sums;
}

/* Since 2 n j = n^2 + j^2 - (n - j)^2, the sums are a convolution (Bluestein, 1968). */
static Complex *sums_by_chirp(const double *values, size_t count, double period) {
    const size_t wanted = (size_t)(period / 2) + 1;
    size_t size = 2;
    while (size < count + wanted)
        size *= 2;
    Complex *sums = allocate(size, sizeof(Complex));
    Complex *filter = allocate(size, sizeof(Complex));
    Complex *chirp = allocate(count + wanted, sizeof(Complex));
    for (size_t j = 0; j < count || j < wanted; j++)
        chirp[j] = clockwise_by(fmod((double)j * (double)j, 2 * period) / (2 * period));
    for (size_t j = 0; j < count; j++) {
        sums[j] = complex_multiply(chirp[j], (Complex){values[j] / (double)size, 0});
        filter[(size - j) % size] = conjugate(chirp[j]);
    }
    for (size_t n = 0; n < wanted; n++)
        filter[n] = conjugate(chirp[n]);
    Complex *twiddles = new_twiddles(size);
    transform(sums, size, twiddles);
    transform(filter, size, twiddles);
    for (size_t k = 0; k < size; k++)
        sums[k] = conjugate(complex_multiply(sums[k], filter[k]));
    transform(sums, size, twiddles);
    for (size_t n = 0; n < wanted; n++)
        sums[n] = complex_multiply(conjugate(sums[n]), chirp[n]);
    free(twiddles);
    free(chirp);
    free(filter);
    return sums;
}

Complex *fourier_sums(const double *values, size_t count, double period) {
    int exponent;
    return frexp(period, &exponent) == 0.5 && (double)count <= period
               ? sums_by_halves(values, count, (size_t)period)
               : sums_by_chirp(values, count, period);
}
