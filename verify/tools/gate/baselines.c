#include "tools/gate/baselines.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "definition/variants.h"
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
    char *folder = path_folder(path);
    const bool is_good =
        is_same || (folder_create(folder, error) && file_write(path, contents, error));
    free(folder);
    return is_good;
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

/* Another gate may keep its baselines in a folder below, and those have no folder in their name. */
static bool has_own_name(const char *path, const char *name) {
    json_t *document = json_read_document(path, &(Error){0});
    const char *own = json_string_value(json_object_get(document, "name"));
    const bool has = own != NULL && strcmp(own, name) == 0;
    json_decref(document);
    return has;
}

/* The prefix is empty, or ends with a slash. Only the names of a given one are listed, if any. */
static void list_below(const char *folder, const char *prefix, const char *given, int depth,
                       List *names) {
    char *inner = path_join(folder, prefix);
    List files = {0};
    folder_list(inner, &files);
    for (size_t i = 0; i < files.count; i++) {
        const bool is_json = ends_with(files.items[i], ".json");
        char *stem = path_stem(files.items[i]);
        char *name =
            format_string("%s%s%s", prefix, is_json ? stem : files.items[i], is_json ? "" : "/");
        char *path = baseline_path(folder, name);
        if (!is_json && depth > 0 && files.items[i][0] != '.')
            list_below(folder, name, given, depth - 1, names);
        else if (is_json && (given == NULL || is_name_of_entry(name, given)) &&
                 is_baseline(path, true) && (prefix[0] == '\0' || has_own_name(path, name)))
            list_add(names, name);
        free(path);
        free(name);
        free(stem);
    }
    list_clear(&files);
    free(inner);
}

void list_baselines(const char *folder, List *names) {
    list_below(folder, "", NULL, MOST_FOLDERS_IN_NAME, names);
}

bool is_name_of_entry(const char *baseline, const char *name) {
    return starts_with(baseline, name) && strchr("@", baseline[strlen(name)]) != NULL;
}

char *name_in_baselines(const char *folder, const char *path) {
    for (int folders = MOST_FOLDERS_IN_NAME; folders > 0; folders--) {
        char *name = name_with_folders(path, folders, '/');
        const char *slash = strrchr(name, '/');
        char *prefix = copy_substring(name, slash != NULL ? (size_t)(slash - name) + 1 : 0);
        List found = {0};
        if (slash != NULL)
            list_below(folder, prefix, name, 0, &found);
        const bool has_any = found.count > 0;
        list_clear(&found);
        free(prefix);
        if (has_any)
            return name;
        free(name);
    }
    return NULL;
}
