#include "result/distortion.h"

/* Inputs that fill more cells than this escape a sample with a chance below 1 in 20,000. */
#define MISSED_CELLS 10.0

/* Returns the largest error that the sweep has met in the window, as far as its cells tell. */
static double largest_in_window(const Result *result, Bounds window) {
    const double worst = result->maxima[METRIC_ABS].input.x;
    if (result->has_maximum[METRIC_ABS] && worst >= window.low && worst <= window.high)
        return result_maximum(result, METRIC_ABS);
    double largest = 0;
    for (const Envelope *cell = result->cells; cell < result->cells + result->cell_count; cell++)
        if (cell->inputs.last >= window.low && cell->inputs.first <= window.high &&
            cell->inputs.last - cell->inputs.first <= window.high - window.low)
            largest = fmax(largest, envelope_size(cell, METRIC_ABS));
    return largest;
}

/* The sweep has seen errors that are too rare for the sample. Those widen the margins. */
static void allow_for_rare_errors(Spectrum *spectrum, double largest) {
    const double size = largest / spectrum->unit;
    const double share = MISSED_CELLS / (double)spectrum->samples;
    if (!spectrum->is_estimate || largest <= 2 * outline_peak(&spectrum->outline))
        return;
    spectrum->margin += 2 * share * size;
    spectrum->power_margin += 2 * share * size * size;
}

static Bounds in_decibels(double low, double high) {
    return (Bounds){decibels(greater(low, 0)), decibels(high)};
}

void take_distortion(Result *result, const Spectrum *measured) {
    Distortion *distortion = &result->distortion;
    Spectrum *spectrum = &distortion->spectrum;
    *distortion = (Distortion){.spectrum = *measured};
    if (!result_has_spectrum(result))
        return;
    distortion->waveform = spec_waveform(result->spec);
    allow_for_rare_errors(spectrum, largest_in_window(result, distortion->waveform.window));
    distortion->largest = spectrum->peaks[find_largest_peak(spectrum)];
    const double largest = distortion->largest.amplitude;
    const Bounds spur = in_decibels(largest - spectrum->margin,
                                    greater(largest + spectrum->margin, spectrum->beyond));
    distortion->is_in_noise = largest < greater(spectrum->beyond, spectrum->margin);
    distortion->levels[DISTORTION_SFDR] = distortion->is_in_noise ? -spur.high : -decibels(largest);
    distortion->bounds[DISTORTION_SFDR] = (Bounds){-spur.high, -spur.low};
    distortion->levels[DISTORTION_THD] = decibels(greater(sqrt(spectrum->power), measured->margin));
    distortion->bounds[DISTORTION_THD] =
        in_decibels(sqrt(greater(spectrum->power - spectrum->power_margin, 0)),
                    sqrt(spectrum->power + spectrum->power_margin));
}

void decide_level(const Result *result, Verdict *verdict) {
    const DistortionKind level = verdict->requirement->rule->level;
    const Bounds bounds = result_has_spectrum(result) ? result->distortion.bounds[level]
                                                      : (Bounds){-INFINITY, INFINITY};
    const Bounds badness = badness_within(level, bounds);
    const double limit = badness_of(level, verdict->requirement->decibels);
    verdict->has_witness = result->mismatches > 0;
    if (verdict->has_witness)
        verdict->witness = result->first_mismatch;
    verdict->violations = verdict->has_witness || badness.low > limit;
    verdict->is_unproved = verdict->violations == 0 && !(badness.high <= limit);
}
