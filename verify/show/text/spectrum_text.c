#include "show/text/spectrum_text.h"

#include "show/text/phrases.h"

const char *const level_titles[DISTORTION_KINDS] = {"SFDR", "THD"};

static bool is_bound(const Result *result, DistortionKind level) {
    return level == DISTORTION_SFDR && result->distortion.is_in_noise;
}

Numeral level_cell(const Result *result, DistortionKind level) {
    Numeral numeral = {"-"};
    const double value = result->distortion.levels[level];
    if (result_has_spectrum(result))
        snprintf(numeral.text, sizeof numeral.text, "%s%.2f", is_bound(result, level) ? ">= " : "",
                 is_bound(result, level) ? floor(100 * value) / 100 : value);
    return numeral;
}

/* The margin is that on the bad side, which decides a requirement. */
Numeral level_numeral(const Result *result, DistortionKind level) {
    const Distortion *distortion = &result->distortion;
    const double margin = badness_within(level, distortion->bounds[level]).high -
                          badness_of(level, distortion->levels[level]);
    const bool is_rough = margin > LEVEL_RESOLUTION;
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%.32s%s%.24s dB", level_cell(result, level).text,
             is_rough ? " +- " : "", is_rough ? rounded_up(margin, margin < 10 ? 1 : 3).text : "");
    return numeral;
}

void phrase_level(Text *text, const Result *result, DistortionKind level) {
    text_append(text, level_numeral(result, level).text);
    if (level == DISTORTION_THD)
        text_append(text, ": all harmonics together, relative to the tone");
    else if (is_bound(result, level))
        text_append(text, ": no harmonic stands out from the noise");
    else
        text_printf(text, ": how far the largest harmonic, number %s, is below the tone",
                    grouped(result->distortion.largest.order).text);
}

/* Returns how many decimals of its level the margin leaves. */
static int decimals_of(const Spectrum *spectrum, const Harmonic *harmonic) {
    const double margin = decibels(1 + spectrum->margin / harmonic->amplitude);
    return margin <= LEVEL_RESOLUTION ? 2 : margin <= 10 * LEVEL_RESOLUTION ? 1 : 0;
}

/* Leaves out those that are far below the others, as the even ones usually are. */
void phrase_first_harmonics(Text *text, const Result *result) {
    enum { MOST_SHOWN = 4, FAR_BELOW = 1000 };
    const Spectrum *spectrum = &result->distortion.spectrum;
    const Harmonic *end = spectrum->peaks + count_first_harmonics(spectrum);
    double least = 0;
    for (const Harmonic *peak = spectrum->peaks; peak < end; peak++)
        least = greater(least, peak->amplitude / (double)FAR_BELOW);
    size_t shown = 0;
    for (const Harmonic *peak = spectrum->peaks; peak < end && shown < MOST_SHOWN; peak++)
        if (!harmonic_is_hidden(spectrum, peak) && peak->amplitude >= least)
            text_printf(text, "%s%d: %.*f dB", shown++ > 0 ? ", " : "", (int)peak->order,
                        decimals_of(spectrum, peak), decibels(peak->amplitude));
    if (shown == 0)
        text_printf(text, "none up to number %d is above %.0f dB", FIRST_ORDERS,
                    ceil(harmonic_level(spectrum, spectrum->peaks)));
}

void phrase_spectrum_method(Text *text, const Result *result) {
    const Waveform *waveform = &result->distortion.waveform;
    const Spectrum *spectrum = &result->distortion.spectrum;
    text_printf(text, "[%s, %s] as %s, %s %s %s", rounded(waveform->window.low, 7).text,
                rounded(waveform->window.high, 7).text,
                waveform->kind == WAVEFORM_QUARTER ? "a quarter wave" : "one period",
                spectrum->is_estimate ? "estimated from" : "from its",
                grouped(spectrum->samples).text, spectrum->is_estimate ? "samples" : "inputs");
}

const char *spectrum_obstacle(const Result *result) {
    static const char *const obstacles[SPECTRUM_TAKEN + 1] = {
        [SPECTRUM_LACKS_INPUTS] = "some inputs of the wave are left out, or not recorded",
        [SPECTRUM_NOT_FINITE] = "the wave has a NaN, an infinity or a huge value",
        [SPECTRUM_NO_FUNDAMENTAL] = "the results have nothing of the sine's own frequency"};
    return obstacles[result->distortion.spectrum.status];
}

void phrase_level_failure(Text *text, const Result *result, const Verdict *verdict) {
    const DistortionKind level = verdict->requirement->rule->level;
    const Bounds bounds = result->distortion.bounds[level];
    if (verdict->has_witness)
        phrase_point(text, result->spec, &verdict->witness);
    else if (!result_has_spectrum(result))
        text_printf(text, "not decided, because %s",
                    spectrum_obstacle(result) != NULL ? spectrum_obstacle(result)
                                                      : "the code crashes");
    else if (!verdict->is_unproved)
        text_printf(text, "the %s is %s", level_titles[level], level_numeral(result, level).text);
    else if (isfinite(bounds.high - bounds.low))
        text_printf(text, "not decided: the %s lies between %.3f and %.3f dB", level_titles[level],
                    bounds.low, bounds.high);
    else
        text_printf(text, "not decided: the %s is only known to be %s %.3f dB", level_titles[level],
                    isfinite(bounds.low) ? "above" : "below",
                    isfinite(bounds.low) ? bounds.low : bounds.high);
}
