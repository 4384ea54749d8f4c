/* The harmonics of the wave that an approximation of a sine gives. Plain data.
 *
 * The wave is the true sine plus, at each phase, the error at the nearest input. So the rounding
 * of a phase to an input is not held against the code. */
#ifndef ULPSCOPE_MEASURE_SPECTRUM_SPECTRUM_H
#define ULPSCOPE_MEASURE_SPECTRUM_SPECTRUM_H

#include "definition/waveform.h"

typedef enum {
    SPECTRUM_NOT_TAKEN,
    SPECTRUM_LACKS_INPUTS, /* some are excepted, crash or are not recorded */
    SPECTRUM_NOT_FINITE,
    SPECTRUM_NO_FUNDAMENTAL,
    SPECTRUM_TAKEN
} SpectrumStatus;

typedef struct {
    uint64_t order;
    double amplitude;
} Harmonic;

/* The orders up to FIRST_ORDERS are all kept. Of the higher ones, the largest of each band is. */
enum { FIRST_ORDERS = 15, BANDS_PER_OCTAVE = 12, MOST_PEAKS_KEPT = 256 };

/* For plots, the window is cut into so many equal parts. */
enum { OUTLINE_PARTS = 256 };

/* The largest error among the samples of each part, in the units of the results. */
typedef struct {
    double sizes[OUTLINE_PARTS];
} Outline;

static inline double outline_peak(const Outline *outline) {
    double peak = 0;
    for (int part = 0; part < OUTLINE_PARTS; part++)
        peak = greater(peak, outline->sizes[part]);
    return peak;
}

/* Each amplitude and the power are relative to those of the fundamental. */
typedef struct {
    SpectrumStatus status;
    bool is_estimate;
    uint64_t samples;
    uint64_t highest_order;          /* that has been told apart from the others */
    double fundamental;              /* over the reference's amplitude */
    double power;                    /* of all harmonics, however high */
    double power_margin;             /* by which the sample may have missed that */
    double margin;                   /* the same for each amplitude */
    double beyond;                   /* about the most that one of a higher order can have */
    double unit;                     /* the fundamental's amplitude in the units of the results */
    Harmonic peaks[MOST_PEAKS_KEPT]; /* by rising order; a quarter has only odd ones */
    size_t peak_count;
    Outline outline;
} Spectrum;

/* Amplitudes that are nearer than this share are a tie, which the lower order wins. */
#define AMPLITUDE_TIE 0x1p-30

static inline size_t find_largest_peak(const Spectrum *spectrum) {
    size_t largest = 0;
    for (size_t i = 1; i < spectrum->peak_count; i++)
        if (spectrum->peaks[i].amplitude > spectrum->peaks[largest].amplitude * (1 + AMPLITUDE_TIE))
            largest = i;
    return largest;
}

static inline size_t count_first_harmonics(const Spectrum *spectrum) {
    size_t count = 0;
    while (count < spectrum->peak_count && spectrum->peaks[count].order <= FIRST_ORDERS)
        count++;
    return count;
}

static inline double decibels(double amplitude) {
    return 20 * log10(amplitude);
}

static inline double amplitude_of(double level) {
    return pow(10, level / 20);
}

/* Whether it cannot be told from nothing. */
static inline bool harmonic_is_hidden(const Spectrum *spectrum, const Harmonic *harmonic) {
    return harmonic->amplitude <= spectrum->margin;
}

/* Returns its level in dB; for a hidden one, the most that it can be. */
static inline double harmonic_level(const Spectrum *spectrum, const Harmonic *harmonic) {
    return decibels(harmonic_is_hidden(spectrum, harmonic) ? 2 * spectrum->margin
                                                           : harmonic->amplitude);
}

#endif
