#include "store/merge.h"

#include "base/util/memory.h"
#include "store/definition.h"
#include "store/shard.h"

static const char *find_difference(const json_t *first, const json_t *other) {
    static const char *const keys[][2] = {
        {"name", "its name"},
        {"definition", "its definition"},
        {"quick", "its use of --quick"},
        {"listed", "its listed inputs"},
        {"compiler", "its compiler"},
        {"flags", "its compiler flags"},
        {"fingerprint", "the code that it ran, or its recording"}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (!json_equal(json_object_get(first, keys[i][0]), json_object_get(other, keys[i][0])))
            return keys[i][1];
    const bool is_same_split =
        json_equal(json_object_get(json_object_get(first, "shard"), "count"),
                   json_object_get(json_object_get(other, "shard"), "count"));
    return is_same_split ? NULL : "the number of shards";
}

typedef struct {
    const json_t *first;
    const char *first_path;
    const char **paths; /* by index */
} Seen;

static bool add_shard(Measurement *measurement, const Seen *seen, const char *path, Error *error) {
    json_t *document = json_read_document(path, error);
    if (document == NULL)
        return false;
    const char *difference =
        json_object_get(document, "shard") != NULL ? find_difference(seen->first, document) : NULL;
    Measurement other;
    measurement_init(&other, measurement->plan.spec);
    bool is_good = (difference == NULL ||
                    FAIL(error, "%s: this shard is from another sweep than %s: it differs in %s",
                         path, seen->first_path, difference)) &&
                   shard_from_json(&other, document, path, error);
    const Shard shard = other.shard;
    if (is_good && seen->paths[shard.index] != NULL)
        is_good = FAIL(error, "%s: shard %d of %d is given twice; the other is %s", path,
                       shard.index, shard.count, seen->paths[shard.index]);
    if (is_good) {
        seen->paths[shard.index] = path;
        measurement_merge(measurement, &other);
    }
    measurement_clear(&other);
    json_decref(document);
    return is_good;
}

bool merge_shards(char *const *paths, size_t count, Spec *spec, Measurement *measurement,
                  Error *error) {
    *spec = (Spec){0};
    *measurement = (Measurement){0};
    json_t *first = json_read_document(paths[0], error);
    bool is_good = first != NULL && spec_from_json(spec, first, paths[0], error);
    if (is_good) {
        measurement_init(measurement, spec);
        is_good = shard_from_json(measurement, first, paths[0], error);
    }
    const Shard shard = measurement->shard;
    const Seen seen = {first, paths[0], allocate((size_t)shard.count + 1, sizeof(char *))};
    seen.paths[shard.index] = paths[0];
    for (size_t i = 1; i < count && is_good; i++)
        is_good = add_shard(measurement, &seen, paths[i], error);
    for (int index = 1; index <= shard.count && is_good; index++)
        is_good =
            seen.paths[index] != NULL ||
            FAIL(error, "shard %d of %d is missing; %zu were given", index, shard.count, count);
    measurement->shard = (Shard){0};
    free(seen.paths);
    json_decref(first);
    return is_good;
}
