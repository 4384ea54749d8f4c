#include "store/shard.h"

#include "base/util/hash.h"
#include "base/util/memory.h"
#include "base/util/version.h"
#include "store/definition.h"

/* One description of the state serves both ways: as a flat list of integers. */
typedef struct {
    json_t *list;
    bool is_reading;
    size_t next;
    Fields fields;
} Codec;

static int64_t carry(Codec *codec, int64_t value, int64_t least, int64_t most) {
    if (codec->is_reading)
        return take_integer(&codec->fields, json_array_get(codec->list, codec->next++), "state",
                            least, most);
    json_array_append_new(codec->list, json_integer(value));
    return value;
}

static void carry_count(Codec *codec, uint64_t *count) {
    *count = (uint64_t)carry(codec, (int64_t)*count, 0, INT64_MAX / MAX_SHARDS);
}

/* Carries the bits in halves, which any JSON tool keeps exact. */
static uint64_t carry_bits(Codec *codec, uint64_t bits) {
    const uint64_t high = (uint64_t)carry(codec, (int64_t)(bits >> 32), 0, UINT32_MAX);
    return high << 32 | (uint64_t)carry(codec, (int64_t)(bits & UINT32_MAX), 0, UINT32_MAX);
}

static void carry_ordinal(Codec *codec, Ordinal *ordinal) {
    *ordinal = (Ordinal)carry_bits(codec, (uint64_t)*ordinal);
}

static void carry_place(Codec *codec, Place *place) {
    carry_ordinal(codec, &place->x);
    carry_ordinal(codec, &place->y);
}

static void carry_double(Codec *codec, double *value) {
    *value = double_from_bits(carry_bits(codec, double_bits(*value)));
}

static void carry_input(Codec *codec, Input *input) {
    carry_double(codec, &input->x);
    carry_double(codec, &input->y);
}

static void carry_maximum(Codec *codec, Maximum *maximum) {
    maximum->key = carry(codec, maximum->key, -1, INT64_MAX);
    carry_place(codec, &maximum->place);
    carry_double(codec, &maximum->result);
}

static void carry_violations(Codec *codec, Violations *violations) {
    carry_count(codec, &violations->count);
    carry_place(codec, &violations->lowest);
    carry_ordinal(codec, &violations->above);
    carry_ordinal(codec, &violations->below);
}

static void carry_tally(Codec *codec, Tally *tally) {
    carry_count(codec, &tally->inputs);
    carry_count(codec, &tally->excepted);
    carry_count(codec, &tally->matches);
    carry_count(codec, &tally->assumed);
    carry_count(codec, &tally->assumed_exact);
    for (int i = 0; i < MAX_LIMITS; i++) {
        carry_count(codec, &tally->undecided[i]);
        carry_count(codec, &tally->tiny[i]);
    }
    tally->checksum = carry_bits(codec, tally->checksum);
    tally->listed_checksum = carry_bits(codec, tally->listed_checksum);
    carry_count(codec, &tally->scattered);
    carry_count(codec, &tally->sample);
    tally->trail = carry_bits(codec, tally->trail);
    carry_double(codec, &tally->results.low);
    carry_double(codec, &tally->results.high);
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++)
        carry_count(codec, &tally->histogram[bin]);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        carry_maximum(codec, &tally->maxima[metric]);
    for (int i = 0; i < MAX_LIMITS; i++)
        carry_maximum(codec, &tally->worst[i]);
    for (int which = 0; which < BROKEN_COUNT; which++)
        carry_violations(codec, &tally->broken[which]);
    for (Cell *cell = tally->cells; cell < tally->cells + tally->cell_count; cell++) {
        carry_violations(codec, &cell->mismatches);
        for (Band *band = cell->bands; band < cell->bands + METRIC_COUNT; band++) {
            carry_double(codec, &band->low);
            carry_double(codec, &band->high);
            carry_double(codec, &band->ceiling);
        }
    }
}

static void carry_crashes(Codec *codec, Crashes *crashes) {
    crashes->has_more = carry(codec, crashes->has_more, 0, 1) == 1;
    crashes->count = (size_t)carry(codec, (int64_t)crashes->count, 0, MOST_CRASHES);
    for (Crash *crash = crashes->all; crash < crashes->all + crashes->count; crash++) {
        crash->kind = (FaultKind)carry(codec, crash->kind, FAULT_CRASH, FAULT_KINDS - 1);
        crash->number = (int)carry(codec, crash->number, 0, INT32_MAX);
        carry_place(codec, &crash->place);
        for (Variable variable = 0; variable < MAX_ARITY; variable++) {
            carry_ordinal(codec, &crash->sides[variable].first);
            carry_ordinal(codec, &crash->sides[variable].end);
        }
    }
}

static void carry_fault(Codec *codec, Fault *fault) {
    fault->kind = (FaultKind)carry(codec, fault->kind, 0, FAULT_KINDS - 1);
    fault->number = (int)carry(codec, fault->number, 0, INT32_MAX);
    fault->count = (size_t)carry(codec, (int64_t)fault->count, 0, LARGEST_BATCH);
    carry_input(codec, &fault->input);
}

/* What only `diff` finds is in no shard. */
static void carry_comparison(Codec *codec, Behaviour *behaviour, Difference *difference) {
    if (behaviour->peer_names.count == 0)
        return;
    const int64_t last_peer = (int64_t)behaviour->peer_names.count - 1;
    carry_fault(codec, &behaviour->peer_fault);
    behaviour->faulty_peer = (size_t)carry(codec, (int64_t)behaviour->faulty_peer, 0, last_peer);
    carry_count(codec, &difference->count);
    carry_place(codec, &difference->first.place);
    carry_double(codec, &difference->first.results[0]);
    carry_double(codec, &difference->first.results[1]);
    difference->first.peer = (size_t)carry(codec, (int64_t)difference->first.peer, 0, last_peer);
}

static void carry_probes(Codec *codec, Probes *probes) {
    const int64_t most = codec->is_reading ? (int64_t)json_array_size(codec->list) : INT64_MAX;
    const size_t count = (size_t)carry(codec, (int64_t)probes->count, 0, most);
    for (size_t i = 0; i < count; i++) {
        Probe probe = codec->is_reading ? (Probe){0} : probes->all[i];
        carry_input(codec, &probe.input);
        carry_double(codec, &probe.result);
        probe.status = (Status)carry(codec, probe.status, 0, UINT8_MAX);
        if (codec->is_reading)
            probes_append(probes, probe);
    }
}

static void carry_recorded(Codec *codec, Behaviour *behaviour) {
    RecordedFacts *facts = &behaviour->recorded;
    facts->is_sparse = carry(codec, facts->is_sparse, 0, 1) == 1;
    facts->has_sparse_peer = carry(codec, facts->has_sparse_peer, 0, 1) == 1;
    facts->has_few_digits = carry(codec, facts->has_few_digits, 0, 1) == 1;
    carry_count(codec, &facts->rows);
    carry_count(codec, &facts->outside);
    carry_count(codec, &facts->conflicts);
    facts->hash = carry_bits(codec, facts->hash);
    for (size_t i = 0; i < MAX_REQUIREMENTS; i++)
        carry_count(codec, &facts->judged[i]);
    carry_count(codec, &behaviour->instability.lines[0]);
    carry_count(codec, &behaviour->instability.lines[1]);
}

static void carry_spectrum(Codec *codec, Spectrum *spectrum) {
    spectrum->status = (SpectrumStatus)carry(codec, spectrum->status, 0, SPECTRUM_TAKEN);
    spectrum->is_estimate = carry(codec, spectrum->is_estimate, 0, 1) == 1;
    carry_count(codec, &spectrum->samples);
    carry_count(codec, &spectrum->highest_order);
    double *const figures[] = {&spectrum->fundamental, &spectrum->power,  &spectrum->power_margin,
                               &spectrum->margin,      &spectrum->beyond, &spectrum->unit};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        carry_double(codec, figures[i]);
    for (int part = 0; part < OUTLINE_PARTS; part++)
        carry_double(codec, &spectrum->outline.sizes[part]);
    spectrum->peak_count = (size_t)carry(codec, (int64_t)spectrum->peak_count, 0, MOST_PEAKS_KEPT);
    for (size_t i = 0; i < spectrum->peak_count; i++) {
        carry_count(codec, &spectrum->peaks[i].order);
        carry_double(codec, &spectrum->peaks[i].amplitude);
    }
}

static void carry_measurement(Codec *codec, Measurement *measurement) {
    carry_tally(codec, &measurement->tally);
    carry_count(codec, &measurement->listed.count);
    carry_count(codec, &measurement->listed.outside);
    measurement->listed.hash = carry_bits(codec, measurement->listed.hash);
    measurement->behaviour.code_hash = carry_bits(codec, measurement->behaviour.code_hash);
    measurement->behaviour.modes =
        (unsigned)carry(codec, measurement->behaviour.modes, 0, (1 << MODE_COUNT) - 1);
    measurement->behaviour.mistype =
        (Mistype)carry(codec, measurement->behaviour.mistype, 0, MISTYPE_KINDS - 1);
    measurement->behaviour.is_sanitized =
        carry(codec, measurement->behaviour.is_sanitized, 0, 1) == 1;
    Overrun *overrun = &measurement->behaviour.overrun;
    overrun->length = (uint32_t)carry(codec, overrun->length, 0, LONGEST_CALL);
    overrun->index = (int32_t)carry(codec, overrun->index, INT32_MIN, INT32_MAX);
    carry_fault(codec, &measurement->behaviour.fault);
    carry_comparison(codec, &measurement->behaviour, &measurement->tally.difference);
    Insight *insight = &measurement->behaviour.insight;
    insight->is_traced = carry(codec, insight->is_traced, 0, 1) == 1;
    carry_count(codec, &insight->reached);
    carry_count(codec, &insight->constants);
    carry_count(codec, &insight->constants_tried);
    carry_crashes(codec, &measurement->behaviour.crashes);
    measurement->behaviour.is_partial = carry(codec, measurement->behaviour.is_partial, 0, 1) == 1;
    Instability *instability = &measurement->behaviour.instability;
    instability->kind = (InstabilityKind)carry(codec, instability->kind, 0, INSTABILITY_KINDS - 1);
    carry_input(codec, &instability->input);
    carry_double(codec, &instability->results[0]);
    carry_double(codec, &instability->results[1]);
    CallLanes *lanes = &instability->lanes;
    lanes->count = (size_t)carry(codec, (int64_t)lanes->count, 0, MOST_LANES);
    lanes->lane = (size_t)carry(codec, (int64_t)lanes->lane, 0, MOST_LANES - 1);
    for (size_t lane = 0; lane < lanes->count; lane++)
        carry_input(codec, &lanes->inputs[lane]);
    instability->needs_no_other = carry(codec, instability->needs_no_other, 0, 1) == 1;
    carry_probes(codec, &measurement->probes);
    carry_probes(codec, &measurement->alone);
    carry_probes(codec, &measurement->retried);
    measurement->tally.earlier_checksum = carry_bits(codec, measurement->tally.earlier_checksum);
    carry_recorded(codec, &measurement->behaviour);
    carry_spectrum(codec, &measurement->spectrum);
}

enum { HEXADECIMAL = 16 };

static json_t *moments_to_json(const Moments *moments) {
    json_t *list = json_array();
    for (int i = 0; i < MOMENT_COUNT; i++) {
        char *fraction = mpq_get_str(NULL, HEXADECIMAL, moments->values[i]);
        json_array_append_new(list, json_string(fraction));
        free(fraction);
    }
    return list;
}

/* A shard without them has no averages. */
static void take_moments(Fields *fields, const json_t *list, Moments *moments) {
    for (size_t i = 0; i < MOMENT_COUNT && list != NULL; i++) {
        const char *fraction = json_string_value(json_array_get(list, i));
        if (fraction == NULL || mpq_set_str(moments->values[i], fraction, HEXADECIMAL) != 0 ||
            mpz_sgn(mpq_denref(moments->values[i])) <= 0) {
            mpq_set_ui(moments->values[i], 0, 1);
            reject_field(fields, "moments");
        }
    }
}

/* Hashes everything else in the document, so that an edited or damaged shard is not merged. */
static uint64_t seal_of(const json_t *document) {
    json_t *copy = json_deep_copy(document);
    json_object_del(copy, "seal");
    char *dumped = json_dumps(copy, JSON_COMPACT | JSON_SORT_KEYS);
    const uint64_t seal = hash_bytes(0, dumped, strlen(dumped));
    free(dumped);
    json_decref(copy);
    return seal;
}

json_t *shard_to_json(const Measurement *measurement) {
    Measurement copy = *measurement;
    Codec codec = {.list = json_array()};
    carry_measurement(&codec, &copy);
    json_t *document =
        json_pack("{si ss so s{si si} so sb so so so so}", "format", JSON_FORMAT, "version",
                  ULPSCOPE_VERSION, "name", json_text(measurement->plan.spec->name), "shard",
                  "index", copy.shard.index, "count", copy.shard.count, "definition",
                  definition_to_json(measurement->plan.spec), "quick", copy.is_quick, "compiler",
                  json_text(copy.behaviour.compiler), "flags", json_text(copy.behaviour.flags),
                  "fingerprint", json_hex_hash(copy.fingerprint), "state", codec.list);
    json_put(document, "variant", json_text(measurement->plan.spec->variant));
    json_put(document, "listed", json_hex_hash(copy.listed.hash));
    json_put(document, "moments", moments_to_json(copy.moments));
    json_put(document, "supplier", json_text(copy.behaviour.supplier));
    json_put(document, "obstacle", json_text(copy.behaviour.insight.obstacle));
    json_put(document, "one_way", json_texts(&copy.behaviour.insight.one_way));
    json_put(document, "peers", json_texts(&copy.behaviour.peer_names));
    json_put(document, "sanitizer", json_text(copy.behaviour.fault.report));
    if (measurement->next != NULL)
        json_put(document, style_names[measurement->next->style], shard_to_json(measurement->next));
    json_put(document, "seal", json_hex_hash(seal_of(document)));
    return document;
}

static char *copy_if_text(const json_t *value) {
    return json_is_string(value) ? copy_string(json_string_value(value)) : NULL;
}

static void take_texts(List *texts, const json_t *array) {
    for (size_t i = 0; json_is_string(json_array_get(array, i)); i++)
        list_add(texts, json_string_value(json_array_get(array, i)));
}

static bool has_all_probes(const Measurement *measurement) {
    Input inputs[MAX_PROBES];
    const size_t count = behaviour_allows_figures(&measurement->behaviour)
                             ? list_probe_inputs(measurement, inputs)
                             : 0;
    for (size_t i = 0; i < count; i++)
        if (measurement_probe(measurement, inputs[i]) == NULL)
            return false;
    return true;
}

static bool read_part(Measurement *measurement, const json_t *document, const char *path,
                      Error *error) {
    measurement->is_quick = json_is_true(json_object_get(document, "quick"));
    measurement->behaviour =
        (Behaviour){.compiler = copy_if_text(json_object_get(document, "compiler")),
                    .flags = copy_if_text(json_object_get(document, "flags")),
                    .supplier = copy_if_text(json_object_get(document, "supplier"))};
    Insight *insight = &measurement->behaviour.insight;
    insight->obstacle = copy_if_text(json_object_get(document, "obstacle"));
    take_texts(&insight->one_way, json_object_get(document, "one_way"));
    take_texts(&measurement->behaviour.peer_names, json_object_get(document, "peers"));
    const char *report = json_string_value(json_object_get(document, "sanitizer"));
    snprintf(measurement->behaviour.fault.report, sizeof measurement->behaviour.fault.report, "%s",
             report != NULL ? report : "");
    const json_t *shard = json_object_get(document, "shard");
    const char *version = json_string_value(json_object_get(document, "version"));
    if (shard == NULL || version == NULL)
        return FAIL(error, "%s: this is not a shard; make one with verify --shard I/N", path);
    if (strcmp(version, ULPSCOPE_VERSION) != 0)
        return FAIL(error, "%s: this shard is from ulpscope %.20s; merge it with that version",
                    path, version);
    Codec codec = {.list = json_object_get(document, "state"), .is_reading = true};
    Fields *fields = &codec.fields;
    measurement->shard.count =
        (int)take_integer(fields, json_object_get(shard, "count"), "shard", 0, MAX_SHARDS);
    measurement->shard.index =
        (int)take_integer(fields, json_object_get(shard, "index"), "shard",
                          measurement->shard.count > 0, measurement->shard.count);
    measurement->fingerprint =
        take_hex_hash(fields, json_object_get(document, "fingerprint"), "fingerprint");
    carry_measurement(&codec, measurement);
    take_moments(fields, json_object_get(document, "moments"), measurement->moments);
    if (!has_all_probes(measurement))
        reject_field(fields, "state");
    if (take_hex_hash(fields, json_object_get(document, "seal"), "seal") != seal_of(document))
        reject_field(fields, "seal");
    return fields->bad_field == NULL ||
           FAIL(error, "%s: this shard is damaged or has been edited: its \"%s\" is wrong", path,
                fields->bad_field);
}

bool shard_from_json(Measurement *measurement, const json_t *document, const char *path,
                     Error *error) {
    return read_part(measurement, document, path, error) &&
           (measurement->next == NULL ||
            shard_from_json(measurement->next,
                            json_object_get(document, style_names[measurement->next->style]), path,
                            error));
}
