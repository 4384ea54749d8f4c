#include "measure/spectrum/harmonics.h"

#include "base/util/memory.h"
#include "measure/spectrum/fourier.h"
#include "measure/spectrum/sinusoid.h"
#include "measure/spectrum/wave_samples.h"

/* The transform and the fit round by less than this share of the largest error. */
#define ROUNDING_SHARE 1e-14

/* A smaller fundamental is what rounding has left of none. */
#define LEAST_FUNDAMENTAL 1e-9

/* A margin is this many standard errors. */
#define STANDARD_ERRORS 4.0

/* Noise passes this many times its mean power less than once in a million orders. */
#define SPUR_FACTOR 25.0

/* The squared amplitudes of the orders from `stride` + 1 up, in steps of that. */
typedef struct {
    double *squares;
    size_t count;
    size_t stride;
} Orders;

static size_t order_at(const Orders *orders, size_t index) {
    return 1 + (index + 1) * orders->stride;
}

/* A quarter that is continued by symmetry has only sines, and only those of odd order. The order at
 * half of the period has no sine, so its amplitude is that of a sine with the same power. */
static Orders transform_samples(const WaveSamples *samples, bool is_quarter) {
    Complex *sums = fourier_sums(samples->values, samples->count, samples->period);
    Orders orders = {.stride = is_quarter ? 2 : 1};
    orders.count = ((size_t)(samples->period / 2) - 1) / orders.stride;
    orders.squares = allocate(orders.count, sizeof(double));
    const double scale = 2 / (samples->length * samples->fundamental);
    for (size_t i = 0; i < orders.count; i++) {
        const double order = (double)order_at(&orders, i);
        Complex sum = sums[order_at(&orders, i)];
        if (is_quarter)
            sum = (Complex){
                0, complex_multiply(sum, clockwise_by(order * samples->first / samples->period))
                       .imaginary};
        orders.squares[i] = (sum.real * sum.real + sum.imaginary * sum.imaginary) * scale * scale *
                            (2 * order == samples->period ? 0.5 : 1);
    }
    free(sums);
    return orders;
}

/* Samples at random places turn whatever is finer than a cell into white noise. This returns its
 * mean squared amplitude: that of the upper half of the orders, without their spurs. */
static double noise_among(const Orders *orders) {
    enum { ROUNDS = 4 };
    double mean = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double sum = 0;
        double count = 0;
        for (size_t i = orders->count / 2; i < orders->count; i++) {
            const bool is_noise = orders->squares[i] <= SPUR_FACTOR * mean;
            sum += is_noise ? orders->squares[i] : 0;
            count += is_noise;
        }
        mean = sum / count;
    }
    return mean;
}

/* The mean over a cell weakens an order by the factor sin(a)/a, with a = pi order/period. */
static void keep_peaks(Spectrum *spectrum, const Orders *orders, double period) {
    for (size_t first = 0, end; first < orders->count; first = end) {
        const double order = (double)order_at(orders, first);
        const double band_end =
            order <= (double)FIRST_ORDERS ? order : order * exp2(1.0 / (double)BANDS_PER_OCTAVE);
        size_t largest = first;
        for (end = first + 1; end < orders->count && (double)order_at(orders, end) < band_end;
             end++)
            largest = orders->squares[end] > orders->squares[largest] * (1 + AMPLITUDE_TIE)
                          ? end
                          : largest;
        const double angle = M_PI * (double)order_at(orders, largest) / period;
        spectrum->peaks[spectrum->peak_count++] = (Harmonic){
            order_at(orders, largest),
            sqrt(orders->squares[largest]) * (spectrum->is_estimate ? angle / sin(angle) : 1)};
    }
}

static Spectrum analyse_samples(const WaveSamples *samples, bool is_quarter) {
    const Orders orders = transform_samples(samples, is_quarter);
    const double fundamental = samples->fundamental;
    const double noise = samples->has_every_input ? 0 : noise_among(&orders);
    const double rounding =
        (ROUNDING_SHARE * outline_peak(&samples->outline) / samples->amplitude + SINUSOID_ERROR) /
        fundamental;
    Spectrum spectrum = {.status = SPECTRUM_TAKEN,
                         .is_estimate = !samples->has_every_input,
                         .samples = samples->has_every_input ? samples->count : samples->calls,
                         .highest_order = (uint64_t)(samples->period / 2),
                         .fundamental = fundamental,
                         .power = greater(2 * samples->power / (fundamental * fundamental), 0),
                         .margin = STANDARD_ERRORS * sqrt(noise) + rounding,
                         .beyond = sqrt(noise * (double)orders.count),
                         .outline = samples->outline,
                         .unit = fundamental * samples->amplitude};
    /* The square of a sample is off by twice its size times its noise. Each sum rounds once. */
    spectrum.power_margin =
        2 * sqrt(spectrum.power) *
            (STANDARD_ERRORS * spectrum.beyond / sqrt(samples->length) + rounding) +
        rounding * rounding + spectrum.power * samples->length * DBL_EPSILON;
    keep_peaks(&spectrum, &orders, samples->period);
    free(orders.squares);
    return spectrum;
}

/* The images of a table's steps fall on each other in the cells' means, by up to
 * (pi order/period)^2/3 of their size. That is 0.002 dB at this order. So the largest, if it is
 * higher, is taken again; and so is its twin, if that then comes first. */
static void retake_high_peaks(Spectrum *spectrum, Runner *runner, const Waveform *waveform) {
    enum { LEAST_HIGH_ORDER = 1 << 13, MOST_RETAKEN = 2 };
    size_t last = SIZE_MAX;
    for (int round = 0; round < MOST_RETAKEN && spectrum->is_estimate; round++) {
        const size_t index = find_largest_peak(spectrum);
        Harmonic *peak = &spectrum->peaks[index];
        if (index == last || peak->order < LEAST_HIGH_ORDER || peak->amplitude < spectrum->beyond)
            return;
        peak->amplitude = sample_harmonic(runner, waveform, peak->order) / spectrum->fundamental;
        last = index;
    }
}

Spectrum measure_spectrum(Runner *runner, const Waveform *waveform) {
    const WaveSamples samples = sample_wave(runner, waveform);
    Spectrum spectrum = samples.status != SPECTRUM_TAKEN ? (Spectrum){.status = samples.status}
                        : samples.fundamental < LEAST_FUNDAMENTAL
                            ? (Spectrum){.status = SPECTRUM_NO_FUNDAMENTAL}
                            : analyse_samples(&samples, waveform->kind == WAVEFORM_QUARTER);
    free(samples.values);
    retake_high_peaks(&spectrum, runner, waveform);
    return spectrum;
}
