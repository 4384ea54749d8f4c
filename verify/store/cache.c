#include "store/cache.h"

#include "base/system/file.h"
#include "base/system/platform.h"
#include "result/measure.h"
#include "store/definition.h"
#include "store/shard.h"

/* NULL where something that the results depend on cannot be told to be unchanged. */
static json_t *key_for(const Candidate *candidate, const SweepOptions *options,
                       const Listed *listed) {
    static uint64_t identity;
    if (identity == 0)
        identity = platform_identity();
    const uint64_t hash = identity != 0 ? candidate_hash(candidate) : 0;
    return hash == 0 ? NULL
                     : json_pack("[ooobo]", json_hex_hash(identity), json_hex_hash(hash),
                                 json_hex_hash(listed->hash + listed->outside), options->is_quick,
                                 definition_to_json(candidate->spec));
}

static bool recall(Measurement *measurement, const char *path, const json_t *key) {
    Error ignored;
    json_t *kept = json_read_document(path, &ignored);
    Measurement recalled;
    measurement_init(&recalled, measurement->plan.spec);
    const bool is_good =
        json_equal(json_object_get(kept, "key"), key) &&
        shard_from_json(&recalled, json_object_get(kept, "measurement"), path, &ignored);
    measurement_clear(is_good ? measurement : &recalled);
    if (is_good)
        *measurement = recalled;
    json_decref(kept);
    return is_good;
}

static bool is_foreign(const char *path) {
    json_t *document = json_load_file(path, 0, NULL);
    const bool is_other = document != NULL && json_object_get(document, "measurement") == NULL;
    json_decref(document);
    return is_other;
}

static bool keep(const Measurement *measurement, const char *folder, const char *path, json_t *key,
                 Error *error) {
    if (is_foreign(path))
        return FAIL(error, "%s: this file is not from the cache, so it is not replaced", path);
    Text text = {0};
    json_write(&text,
               json_pack("{si sO so}", "format", JSON_FORMAT, "key", key, "measurement",
                         shard_to_json(measurement)),
               false);
    const bool is_good = folder_create(folder, error) && file_write(path, &text, error);
    text_clear(&text);
    return is_good;
}

bool measure_with_cache(Measurement *measurement, const char *folder, const SweepOptions *options,
                        Error *warning, Error *error) {
    Candidate candidate = {0};
    bool is_good = measurement_load_lists(measurement, error) &&
                   prepare_candidate(&candidate, measurement->plan.spec, options, error);
    json_t *key = is_good ? key_for(&candidate, options, &measurement->listed) : NULL;
    char *path = format_string("%s/%s.json", folder, measurement->plan.spec->name);
    if (is_good && !recall(measurement, path, key)) {
        is_good = measure_prepared(measurement, &candidate, options, error);
        Error cause;
        if (is_good && key != NULL && !measurement_has_fault(measurement) &&
            !keep(measurement, folder, path, key, &cause))
            error_set(warning, "warning: the sweep is not kept in the cache: %s", cause.message);
    }
    free(path);
    json_decref(key);
    candidate_clear(&candidate);
    return is_good;
}
