#include "store/cache.h"

#include "base/system/file.h"
#include "base/system/platform.h"
#include "base/util/hash.h"
#include "result/measure.h"
#include "store/definition.h"
#include "store/shard.h"

static json_t *definitions_of(const Spec *spec, size_t peer_count) {
    json_t *all = json_pack("[o]", definition_to_json(spec));
    for (size_t i = 0; i < peer_count; i++)
        json_array_append_new(all, json_pack("[oo]", json_text(spec->peers[i].name),
                                             definition_to_json(&spec->peers[i])));
    return all;
}

static uint64_t hash_of_hints(const Hints *hints) {
    return hash_bytes(hints->checksum_lines, (const char *)hints->witnesses.places,
                      hints->witnesses.count * sizeof(Place));
}

/* NULL where something that the results depend on cannot be told to be unchanged. */
static json_t *key_for(const Candidate *candidate, const SweepOptions *options,
                       const Listed *listed) {
    static uint64_t identity;
    if (identity == 0)
        identity = platform_identity();
    const uint64_t hash = identity != 0 ? candidate_hash(candidate) : 0;
    return hash == 0 ? NULL
                     : json_pack("[oooobbo]", json_hex_hash(identity), json_hex_hash(hash),
                                 json_hex_hash(listed->hash + listed->outside),
                                 json_hex_hash(hash_of_hints(&options->hints)), options->is_quick,
                                 options->wants_averages,
                                 definitions_of(candidate->spec, candidate_peer_count(candidate)));
}

static bool recall(Measurement *measurement, const char *path, const json_t *key) {
    Error ignored;
    json_t *kept = json_read_document(path, &ignored);
    Measurement recalled;
    measurement_init(&recalled, measurement->plan.spec);
    const bool is_good =
        json_equal(json_object_get(kept, "key"), key) &&
        shard_from_json(&recalled, json_object_get(kept, "measurement"), path, &ignored);
    /* A shard has only the count and the hash of the lists. */
    for (Measurement *part = &recalled; part != NULL && is_good; part = part->next)
        places_add_all(&part->listed.places, &measurement->listed.places);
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

static bool keep(const Measurement *measurement, const char *path, json_t *key, Error *error) {
    if (is_foreign(path))
        return FAIL(error, "%s: this file is not from the cache, so it is not replaced", path);
    Text text = {0};
    json_write(&text,
               json_pack("{si sO so}", "format", JSON_FORMAT, "key", key, "measurement",
                         shard_to_json(measurement)),
               false);
    char *folder = path_folder(path);
    const bool is_good = folder_create(folder, error) && file_write(path, &text, error);
    free(folder);
    text_clear(&text);
    return is_good;
}

bool measure_with_cache(Measurement *measurement, const char *folder, const SweepOptions *options,
                        CacheUse *use, Error *error) {
    *use = (CacheUse){0};
    if (folder == NULL)
        return measure(measurement, options, error);
    Candidate candidate = {0};
    bool is_good = measurement_load_lists(measurement, error) &&
                   prepare_candidate(&candidate, measurement->plan.spec, options, error);
    json_t *key = is_good ? key_for(&candidate, options, &measurement->listed) : NULL;
    char *path = format_string("%s/%s%s.json", folder, measurement->plan.spec->name,
                               options->is_quick ? ".quick" : "");
    use->is_recalled = is_good && recall(measurement, path, key);
    if (is_good && !use->is_recalled) {
        is_good = measure_prepared(measurement, &candidate, options, error);
        Error cause;
        if (is_good && key != NULL && !measurement_has_fault(measurement) &&
            !keep(measurement, path, key, &cause))
            error_set(&use->warning, "warning: the sweep is not kept in the cache: %s",
                      cause.message);
    }
    free(path);
    json_decref(key);
    candidate_clear(&candidate);
    return is_good;
}
