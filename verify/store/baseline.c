#include "store/baseline.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "measure/search/budget.h"
#include "store/definition.h"
#include "store/spectrum_json.h"

#include <math.h>

static const char *const keys[METRIC_COUNT] = {"max_abs", "max_rel", "max_ulp"};

static void take_maxima(Figures *figures, Fields *fields, const json_t *section) {
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        const json_t *maximum = json_object_get(section, keys[metric]);
        figures->maxima[metric] = NAN;
        if (json_is_null(maximum))
            continue;
        figures->maxima[metric] =
            take_double(fields, json_object_get(maximum, "value"), keys[metric]);
        take_hex_float(fields, json_object_get(maximum, "x"), keys[metric]);
    }
}

static bool is_of_other_part(const json_t *requirement) {
    for (CallStyle style = STYLE_BODY + 1; style < STYLE_COUNT; style++)
        if (json_is_true(json_object_get(requirement, key_of_deciding_part(style))))
            return true;
    return false;
}

static void take_violations(Figures *figures, Fields *fields, const Spec *spec,
                            const json_t *requirements) {
    if (!json_is_array(requirements))
        reject_field(fields, "requirements");
    for (size_t which = 0; which < spec->requirement_count; which++) {
        const Requirement *stated = &spec->requirements[which];
        for (size_t i = 0; i < json_array_size(requirements); i++) {
            const json_t *requirement = json_array_get(requirements, i);
            const char *name = json_string_value(json_object_get(requirement, "name"));
            const char *value = json_string_value(json_object_get(requirement, "value"));
            if (name == NULL || strcmp(name, stated->rule->name) != 0 ||
                (value != NULL && strcmp(value, stated->text) != 0))
                continue;
            figures->is_proved[which] = json_is_true(json_object_get(requirement, "proved"));
            figures->violations[which] =
                is_of_other_part(requirement)
                    ? 0
                    : take_integer(fields, json_object_get(requirement, "violations"), "violations",
                                   0, FLOAT_COUNT);
        }
    }
}

static Place take_place(Fields *fields, const Spec *spec, const json_t *point, const char *name) {
    const Input input = {
        take_hex_float(fields, json_object_get(point, "x"), name),
        spec->numerics.arity > 1 ? take_hex_float(fields, json_object_get(point, "y"), name) : 0};
    for (Variable variable = 0; variable < spec->numerics.arity; variable++) {
        const double value = value_in_input(input, variable);
        if (!same_result(
                type_round(&spec->numerics.arguments[variable], value, ROUND_NEAREST).value,
                value)) {
            reject_field(fields, name);
            return (Place){0};
        }
    }
    return place_of(&spec->numerics, input);
}

/* Of two results for one input, the first stands. */
static void take_witnesses(Figures *figures, Fields *fields, const Spec *spec,
                           const json_t *points) {
    for (size_t i = 0; i < json_array_size(points); i++)
        places_add(&figures->witnesses,
                   take_place(fields, spec, json_array_get(points, i), "witnesses"));
    places_shuffle(&figures->witnesses);
    figures->witness_results = allocate(figures->witnesses.count, sizeof(double));
    for (size_t i = json_array_size(points); i-- > 0;) {
        const json_t *point = json_array_get(points, i);
        figures->witness_results[places_index(&figures->witnesses,
                                              take_place(fields, spec, point, "witnesses"))] =
            take_hex_float(fields, json_object_get(point, "result"), "witnesses");
    }
}

static void take_listed(Figures *figures, Fields *fields, const Spec *spec, const json_t *listed) {
    figures->listed.count =
        (uint64_t)take_integer(fields, json_object_get(listed, "inputs"), "listed", 0, INT64_MAX);
    figures->listed.hash = take_hex_hash(fields, json_object_get(listed, "hash"), "listed");
    figures->listed_checksum = take_hex_hash(fields, json_object_get(listed, "checksum"), "listed");
    const json_t *points = json_object_get(listed, "points");
    for (size_t i = 0; i < json_array_size(points); i++)
        places_add(&figures->listed.places,
                   take_place(fields, spec, json_array_get(points, i), "listed"));
}

/* The maxima are witnesses too. The others may be NULL. */
static void take_all_witnesses(Figures *figures, Fields *fields, const Spec *spec,
                               const json_t *section, json_t *others) {
    json_t *points = json_array();
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (!isnan(figures->maxima[metric]))
            json_array_append(points, json_object_get(section, keys[metric]));
    json_array_extend(points, others);
    take_witnesses(figures, fields, spec, points);
    json_decref(points);
}

/* Only a sample needs them, so a baseline opens without. */
static void take_witnesses_of_sweep(Figures *figures, const Spec *spec, const json_t *section) {
    Fields fields = {0};
    take_all_witnesses(figures, &fields, spec, section, NULL);
    if (fields.bad_field != NULL)
        places_clear(&figures->witnesses);
}

static void take_search(Figures *figures, Fields *fields, const Spec *spec, const json_t *section) {
    const json_t *search = json_object_get(section, "search");
    json_t *witnesses = json_object_get(search, "witnesses");
    if (!json_is_array(witnesses))
        reject_field(fields, "search");
    figures->method = take_hex_hash(fields, json_object_get(search, "method"), "method");
    figures->trail = take_hex_hash(fields, json_object_get(search, "trail"), "trail");
    figures->sample = (uint64_t)json_integer_value(json_object_get(search, "sample"));
    /* A baseline without this has all the lines. */
    const json_t *lines = json_object_get(search, "checksum_lines");
    figures->checksum_lines =
        lines == NULL ? CHECKSUM_LINES
                      : (size_t)take_integer(fields, lines, "checksum_lines", 1, CHECKSUM_LINES);
    if (json_object_get(search, "code") != NULL)
        figures->code_hash = take_hex_hash(fields, json_object_get(search, "code"), "code");
    if (json_object_get(section, "listed") != NULL)
        take_listed(figures, fields, spec, json_object_get(section, "listed"));
    take_all_witnesses(figures, fields, spec, section, witnesses);
}

/* Returns the count of inputs. */
static int64_t take_figures(Figures *figures, Fields *fields, const json_t *part,
                            const Baseline *baseline) {
    const Spec *spec = &baseline->spec;
    const char *type = spec->numerics.result.name;
    const json_t *section = json_object_get(part, type);
    if (!json_is_boolean(json_object_get(section, "exhaustive")) ||
        json_is_true(json_object_get(section, "exhaustive")) ==
            (spec_is_searched(spec) || baseline->is_sparse))
        reject_field(fields, json_is_object(section) ? "exhaustive" : type);
    take_maxima(figures, fields, section);
    if (spec_is_searched(spec))
        take_search(figures, fields, spec, section);
    else
        take_witnesses_of_sweep(figures, spec, section);
    const json_t *histogram = json_object_get(section, "histogram");
    if (!json_is_array(histogram))
        reject_field(fields, "histogram");
    for (size_t bin = 0; bin < json_array_size(histogram) && bin < HISTOGRAM_BINS; bin++)
        figures->histogram[bin] =
            (uint64_t)take_integer(fields, json_object_get(json_array_get(histogram, bin), "count"),
                                   "histogram", 0, FLOAT_COUNT);
    take_violations(figures, fields, spec, json_object_get(part, "requirements"));
    take_level_bounds(figures->levels, fields, json_object_get(part, "spectrum"));
    figures->mismatches = (uint64_t)take_integer(
        fields, json_object_get(json_object_get(section, "special"), "mismatches"), "mismatches", 0,
        FLOAT_COUNT);
    figures->checksum = take_hex_hash(fields, json_object_get(section, "checksum"), "checksum");
    return take_integer(fields, json_object_get(section, "inputs"), "inputs", 1, INT64_MAX);
}

bool baseline_from_json(Baseline *baseline, const json_t *document, const char *path,
                        Error *error) {
    *baseline = (Baseline){0};
    if (!spec_from_json(&baseline->spec, document, path, error))
        return false;
    const char *type = baseline->spec.numerics.result.name;
    const json_t *section = json_object_get(document, type);
    const char *coverage = json_string_value(json_object_get(section, "coverage"));
    const bool is_searched = spec_is_searched(&baseline->spec);
    if (json_object_get(document, "partial") != NULL)
        return FAIL(error, "%s: the code of this baseline crashed, so its figures are partial",
                    path);
    baseline->is_sparse =
        baseline->spec.is_recorded && coverage != NULL && strcmp(coverage, "recorded") == 0;
    if (is_searched || baseline->is_sparse ? coverage != NULL && strcmp(coverage, "sampled") == 0
                                           : json_is_false(json_object_get(section, "exhaustive")))
        return FAIL(
            error, "%s: this baseline is from --quick, so its figures are only lower bounds", path);
    Fields fields = {0};
    const int64_t inputs = take_figures(&baseline->parts[STYLE_BODY], &fields, document, baseline);
    baseline->inputs = (uint64_t)inputs;
    if (baseline->is_sparse)
        baseline->recorded_hash = take_hex_hash(
            &fields, json_object_get(json_object_get(section, "recorded"), "hash"), "recorded");
    baseline->has_unread_witness =
        fields.bad_field != NULL && strcmp(fields.bad_field, "witnesses") == 0;
    if (fields.bad_field != NULL)
        return FAIL(error, "%s: \"%s\" is missing or wrong", path, fields.bad_field);
    for (CallStyle style = STYLE_BODY + 1; style < STYLE_COUNT; style++)
        if (spec_has_style(&baseline->spec, style) &&
            ((take_figures(&baseline->parts[style], &fields, part_of_document(document, style),
                           baseline) != inputs &&
              !is_searched) ||
             fields.bad_field != NULL))
            return FAIL(error, "%s: \"%s\" is missing or wrong", path, style_names[style]);
    const double excepted = json_number_value(json_object_get(section, "excepted"));
    return is_searched || baseline->is_sparse ||
           (double)inputs + excepted == spec_input_count(&baseline->spec) ||
           FAIL(error, "%s: \"inputs\" is not the count of its interval", path);
}

bool baseline_load(Baseline *baseline, const char *path, Error *error) {
    *baseline = (Baseline){0};
    if (!file_exists(path))
        return FAIL(error, "%s: the baseline is missing", path);
    json_t *document = json_read_document(path, error);
    const bool is_good = document != NULL && baseline_from_json(baseline, document, path, error);
    json_decref(document);
    return is_good;
}

static void figures_clear(Figures *figures) {
    places_clear(&figures->witnesses);
    free(figures->witness_results);
    listed_clear(&figures->listed);
}

void baseline_clear(Baseline *baseline) {
    for (CallStyle style = 0; style < STYLE_COUNT; style++)
        figures_clear(&baseline->parts[style]);
    spec_clear(&baseline->spec);
}
