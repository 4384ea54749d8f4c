#include "tests/support/engines.h"

#include "base/util/numeral.h"
#include "calculus/enclose/series.h"
#include "result/measure.h"
#include "store/shard.h"

json_t *tally_by(const Spec *spec, SweepOptions options, double *maxima) {
    Measurement measurement;
    Error error;
    measurement_init(&measurement, spec);
    CHECK(measure(&measurement, &options, &error), "%s", error.message);
    for (Metric metric = 0; maxima != NULL && metric < METRIC_COUNT; metric++)
        maxima[metric] = band_size(measurement.tally.cells[0].bands[metric]);
    json_t *shard = shard_to_json(&measurement);
    measurement_clear(&measurement);
    return shard;
}

void compare_engines(const char *text) {
    Spec spec;
    spec_of(&spec, "%s", text);
    SweepOptions options = default_sweep_options();
    options.engine = ENGINE_MPFR;
    json_t *expected = tally_by(&spec, options, NULL);
    options.engine = ENGINE_FAST;
    for (size_t path = 0; (options.kernels = kernels_at(path)) != NULL; path++) {
        options.threads = 1 + (int)random_below(3);
        json_t *found = tally_by(&spec, options, NULL);
        const json_t *ours = json_object_get(found, "state");
        const json_t *theirs = json_object_get(expected, "state");
        CHECK(json_array_size(theirs) > HISTOGRAM_BINS &&
                  json_array_size(ours) == json_array_size(theirs),
              "the states have %zu and %zu items, for\n%s", json_array_size(ours),
              json_array_size(theirs), text);
        for (size_t i = 0; i < json_array_size(theirs); i++)
            CHECK(json_equal(json_array_get(ours, i), json_array_get(theirs, i)),
                  "on %s, item %zu of the state is %lld, not %lld, for\n%s", options.kernels->name,
                  i, json_integer_value(json_array_get(ours, i)),
                  json_integer_value(json_array_get(theirs, i)), text);
        json_decref(found);
    }
    json_decref(expected);
    spec_clear(&spec);
}

void near_coefficients(double *values, const char *reference, double centre, long precision) {
    Spec spec;
    spec_of(&spec, "reference = %s\ninterval = all\nformula = x", reference);
    Series series;
    series_init(&series, &spec.reference, NEAR_TERMS);
    arb_t x;
    arb_init(x);
    arb_set_d(x, centre);
    arb_srcptr terms = series_expand(&series, x, NULL, NEAR_TERMS, precision);
    for (int i = 0; i < NEAR_TERMS; i++)
        values[i] = arb_is_finite(terms + i) ? ball_to_double(terms + i) : NAN;
    arb_clear(x);
    series_clear(&series);
    spec_clear(&spec);
}
