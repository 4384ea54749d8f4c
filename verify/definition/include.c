#include "definition/include.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "definition/limits.h"
#include "definition/source_kind.h"

#include <errno.h>
#include <string.h>

static void remove_replaced(Document *document, const Document *top, const Entry *entry) {
    const Document *with_source = key_entry(top, KEY_SOURCE) != NULL ? top : document;
    for (Key old = 0; old < KEY_COUNT && entry->section == SECTION_TOP; old++)
        if (key_entry(document, old) != NULL && old != key_named(entry->key) &&
            key_replaces(key_named(entry->key), old, key_entry(with_source, KEY_SOURCE)))
            document_remove(document, key_entry(document, old));
}

/* The entries of a variant keep their empty values, for those are yet to remove something. */
static bool overlay(Document *document, const Document *top, bool keeps_empty, Error *error) {
    for (const Entry *entry = top->entries; entry < top->entries + top->count; entry++)
        if (entry->value[0] != '\0')
            remove_replaced(document, top, entry);
    for (const Entry *entry = top->entries; entry < top->entries + top->count; entry++) {
        const Entry *twin = document_find_twin(document, entry);
        if (twin != NULL)
            document_remove(document, twin);
        if ((twin == NULL || entry->value[0] != '\0' || keeps_empty) &&
            !document_add(document, entry, error))
            return false;
    }
    return true;
}

bool document_overlay(Document *document, const Document *top, Error *error) {
    return overlay(document, top, false, error);
}

bool document_overlay_flags(Document *document, const Document *flags, Error *error) {
    static const Key naming[] = {KEY_COMMAND, KEY_RESULTS};
    for (size_t i = 0; i < COUNT_OF(naming); i++)
        if (key_entry(flags, naming[i]) != NULL)
            remove_replaced(document, flags, key_entry(flags, naming[i]));
    for (const Entry *entry = flags->entries; entry < flags->entries + flags->count; entry++)
        if (entry != key_entry(flags, KEY_INCLUDE) && !document_add(document, entry, error))
            return false;
    return true;
}

typedef struct {
    List open_paths; /* real, of the files that are being read */
    List open_names; /* the same, as they were given */
    List *included;
    int count;
    Error *error;
} Loader;

static bool load_file(Loader *loader, Document *document, const char *path, const Entry *include,
                      bool is_included);

static bool refuse_cycle(const Loader *loader, const Entry *include, size_t first) {
    const List *names = &loader->open_names;
    char *chain = list_join(&(List){names->items + first, names->count - first}, " -> ");
    entry_error(loader->error, include, 0, "a cycle of includes: %.700s -> %.200s", chain,
                names->items[first]);
    free(chain);
    return false;
}

static bool include_file(Loader *loader, Document *document, const Entry *include,
                         const char *path) {
    char *real = realpath(path, NULL);
    if (real == NULL)
        return FAIL_AT(loader->error, include, 0, "cannot read %s: %s", path, strerror(errno));
    const size_t open = list_index(&loader->open_paths, real);
    if (loader->included != NULL)
        list_add_once(loader->included, real);
    free(real);
    if (open < loader->open_paths.count)
        return refuse_cycle(loader, include, open);
    if (++loader->count > MAX_INCLUDES)
        return FAIL_AT(loader->error, include, 0, "more than the limit of %d included files",
                       MAX_INCLUDES);
    return load_file(loader, document, path, NULL, true);
}

static bool include_files(Loader *loader, Document *document, const Entry *include) {
    if (include == NULL)
        return true;
    char *folder = path_folder(include->is_flag ? "" : include->origin);
    List names = {0};
    split_value(include->value, folder, &names);
    bool is_good =
        names.count > 0 || FAIL_AT(loader->error, include, AT_KEY, "'include' has no value");
    for (size_t i = 0; i < names.count && is_good; i++) {
        char *path = path_in(folder, names.items[i]);
        is_good = include_file(loader, document, include, path);
        free(path);
    }
    list_clear(&names);
    free(folder);
    return is_good;
}

/* Adds a file's own entries, or those of one of its variants, after what they include. */
static bool add_own(Loader *loader, Document *document, Document *own, const Entry *include,
                    bool is_included, bool is_variant) {
    const Entry *own_include = key_entry(own, KEY_INCLUDE);
    include = include != NULL ? include : own_include;
    if (!include_files(loader, document, include))
        return false;
    if (is_variant && document->variant_count > 0)
        return FAIL_AT(loader->error, include, 0,
                       "a variant cannot include a file that has variants");
    if (own_include != NULL)
        document_remove(own, own_include);
    for (size_t i = 0; i < own->count; i++)
        own->entries[i].is_included = is_included;
    return overlay(document, own, is_variant, loader->error);
}

static bool load_file(Loader *loader, Document *document, const char *path, const Entry *include,
                      bool is_included) {
    char *real = realpath(path, NULL);
    list_adopt(&loader->open_paths, real != NULL ? real : copy_string(path));
    list_add(&loader->open_names, path);
    file_protect(path);
    Text bytes = {0};
    Document own = {0};
    bool is_good = file_read(path, MAX_FILE_BYTES, &bytes, loader->error) &&
                   document_read(&own, path, &bytes, loader->error) &&
                   add_own(loader, document, &own, include, is_included, false);
    for (size_t i = 0; i < own.variant_count && is_good; i++) {
        Variant *variant = document_find_variant(document, own.variants[i].name);
        variant = variant != NULL ? variant : document_add_variant(document, own.variants[i].name);
        is_good =
            add_own(loader, &variant->document, &own.variants[i].document, NULL, is_included, true);
    }
    document_clear(&own);
    text_clear(&bytes);
    list_remove_last(&loader->open_paths);
    list_remove_last(&loader->open_names);
    return is_good;
}

bool document_load(Document *document, const char *path, const Document *flags, List *included,
                   Error *error) {
    Loader loader = {.included = included, .error = error};
    const Entry *include = flags != NULL ? key_entry(flags, KEY_INCLUDE) : NULL;
    const bool is_good = path != NULL ? load_file(&loader, document, path, include, false)
                                      : include_files(&loader, document, include);
    list_clear(&loader.open_paths);
    list_clear(&loader.open_names);
    return is_good;
}
