#include "store/spectrum_json.h"

static const char *const level_keys[DISTORTION_KINDS] = {"sfdr_db", "thd_db"};
static const char *const bounds_keys[DISTORTION_KINDS] = {"sfdr_bounds", "thd_bounds"};

/* Further digits would be those of the sample. */
#define STEPS_PER_DECIBEL 1e3

static json_t *level_to_json(double level, double (*to_whole)(double)) {
    return json_double(to_whole(level * STEPS_PER_DECIBEL) / STEPS_PER_DECIBEL + 0.0);
}

static json_t *harmonic_to_json(const Spectrum *spectrum, const Harmonic *harmonic) {
    json_t *object = json_pack("{sI so}", "order", (json_int_t)harmonic->order, "db",
                               level_to_json(harmonic_level(spectrum, harmonic), rint));
    if (harmonic_is_hidden(spectrum, harmonic))
        json_put(object, "upper_bound", json_true());
    return object;
}

json_t *spectrum_to_json(const Result *result) {
    if (!result_has_spectrum(result))
        return json_null();
    const Distortion *distortion = &result->distortion;
    const Spectrum *spectrum = &distortion->spectrum;
    json_t *object = json_object();
    for (DistortionKind level = 0; level < DISTORTION_KINDS; level++) {
        json_put(object, level_keys[level], level_to_json(distortion->levels[level], rint));
        json_put(object, bounds_keys[level],
                 json_pack("[oo]", level_to_json(distortion->bounds[level].low, floor),
                           level_to_json(distortion->bounds[level].high, ceil)));
    }
    json_put(object, "largest",
             distortion->is_in_noise ? json_null()
                                     : harmonic_to_json(spectrum, &distortion->largest));
    json_t *harmonics = json_array();
    for (size_t i = 0; i < count_first_harmonics(spectrum); i++)
        json_array_append_new(harmonics, harmonic_to_json(spectrum, &spectrum->peaks[i]));
    json_put(object, "harmonics", harmonics);
    json_put(object, "gain_db", level_to_json(decibels(spectrum->fundamental), rint));
    json_put(object, "window",
             json_pack("[ff]", distortion->waveform.window.low, distortion->waveform.window.high));
    json_put(object, "quarter", json_boolean(distortion->waveform.kind == WAVEFORM_QUARTER));
    json_put(object, "estimated", json_boolean(spectrum->is_estimate));
    json_put(object, "samples", json_integer((json_int_t)spectrum->samples));
    json_put(object, "highest_order", json_integer((json_int_t)spectrum->highest_order));
    return object;
}

static double take_end(Fields *fields, const json_t *end, double if_null) {
    return json_is_null(end) ? if_null : take_double(fields, end, "spectrum");
}

void take_level_bounds(Bounds bounds[DISTORTION_KINDS], Fields *fields, const json_t *spectrum) {
    for (DistortionKind level = 0; level < DISTORTION_KINDS; level++) {
        const json_t *ends = json_object_get(spectrum, bounds_keys[level]);
        bounds[level] = spectrum == NULL || json_is_null(spectrum)
                            ? (Bounds){-INFINITY, INFINITY}
                            : (Bounds){take_end(fields, json_array_get(ends, LOW), -INFINITY),
                                       take_end(fields, json_array_get(ends, HIGH), INFINITY)};
    }
}
