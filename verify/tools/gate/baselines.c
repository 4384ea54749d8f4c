#include "tools/gate/baselines.h"

#include "base/system/file.h"
#include "base/util/unicode.h"
#include "store/json.h"

#include <stdlib.h>
#include <string.h>

char *baseline_path(const char *folder, const char *name) {
    return format_string("%s%s%s.json", folder, ends_with(folder, "/") ? "" : "/", name);
}

bool baseline_write(const char *path, const Text *contents, Error *error) {
    Error ignored;
    json_t *old = json_read_document(path, &ignored);
    json_t *new = json_parse_document(path, contents, &ignored);
    const bool is_same = json_equal(old, new);
    json_decref(old);
    json_decref(new);
    return is_same || file_write(path, contents, error);
}

/* The folder may hold other JSON too. */
static bool is_baseline(const char *path, bool may_have_claims) {
    Error ignored;
    json_t *document = json_read_document(path, &ignored);
    const bool is_one = json_object_get(document, "definition") != NULL &&
                        json_object_get(document, "requirements") != NULL &&
                        (may_have_claims || json_object_get(document, "claims") == NULL);
    json_decref(document);
    return is_one;
}

bool was_written_as_baseline(const char *path) {
    return is_baseline(path, false);
}

static bool has_file(const char *name, const char *file, bool spares_neighbours) {
    char *stem = path_stem(file);
    char *own_name = utf8_repair(stem);
    char *folder = path_folder(file);
    const char *file_name = strrchr(file, '/') != NULL ? strrchr(file, '/') + 1 : file;
    char *neighbour = format_string("%s/%s%s", folder, name, file_name + strlen(stem));
    const bool has = strcmp(own_name, name) == 0 || (spares_neighbours && file_exists(neighbour));
    free(neighbour);
    free(folder);
    free(own_name);
    free(stem);
    return has;
}

void list_orphans(const char *folder, char *const *files, size_t file_count, bool spares_neighbours,
                  List *orphans) {
    List entries = {0};
    folder_list(folder, &entries);
    for (size_t i = 0; i < entries.count; i++) {
        char *name = path_stem(entries.items[i]);
        char *path = baseline_path(folder, name);
        bool is_orphan = ends_with(entries.items[i], ".json");
        for (size_t file = 0; file < file_count && is_orphan; file++)
            is_orphan = !has_file(name, files[file], spares_neighbours);
        if (is_orphan && is_baseline(path, true))
            list_add(orphans, path);
        free(path);
        free(name);
    }
    list_clear(&entries);
}
