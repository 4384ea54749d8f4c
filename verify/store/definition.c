#include "store/definition.h"

#include "base/util/memory.h"

/* A key may repeat with another part, so here the part is in the key too. */
static void put_entry(json_t *definition, const Spec *spec, const Entry *entry) {
    const char *section = section_names[entry->section];
    if (json_object_get(definition, section) == NULL)
        json_put(definition, section, json_object());
    Entry on_one_line = *entry;
    on_one_line.value = entry_text(entry);
    const char *part = entry_part(&spec->document, &on_one_line);
    char *key = format_string("%s%s%s", entry->key, *part != '\0' ? " " : "", part);
    json_put(json_object_get(definition, section), key, json_text(on_one_line.value));
    free(key);
    free(on_one_line.value);
}

static bool is_in_force(const Spec *spec, const Entry *entry) {
    for (size_t i = 0; i < spec->requirement_count; i++)
        if (spec->requirements[i].entry == entry)
            return true;
    return entry->section == SECTION_LET;
}

json_t *definition_to_json(const Spec *spec) {
    json_t *definition = json_object();
    for (Key key = 0; key < KEY_COUNT; key++)
        if (spec->texts[key] != NULL)
            json_put(definition, key_names[key], json_text(spec->texts[key]));
    for (size_t i = 0; i < spec->document.count; i++)
        if (is_in_force(spec, &spec->document.entries[i]))
            put_entry(definition, spec, &spec->document.entries[i]);
    return definition;
}

json_t *part_of_document(const json_t *document, CallStyle style) {
    return style == STYLE_BODY ? (json_t *)document : json_object_get(document, style_names[style]);
}

static bool add_entries(Document *document, json_t *object, Section section, const char *path,
                        Error *error) {
    const char *key;
    json_t *value;
    bool is_good = true;
    json_object_foreach(object, key, value) {
        Section inner = SECTION_LET;
        while (inner < SECTION_COUNT && strcmp(key, section_names[inner]) != 0)
            inner++;
        if (section == SECTION_TOP && inner < SECTION_COUNT && json_is_object(value)) {
            is_good = add_entries(document, value, inner, path, error);
        } else if (json_is_string(value)) {
            Entry entry = {
                .section = section,
                .key = copy_substring(key, strcspn(key, section >= SECTION_REQUIRE ? " " : "")),
                .value = copy_string(json_string_value(value)),
                .origin = format_string("%s: \"%.60s\"", path, key),
                .line = 1,
                .key_column = 1,
                .value_column = 1};
            is_good = document_add(document, &entry, error);
            free(entry.key);
            free(entry.value);
            free(entry.origin);
        } else {
            is_good = FAIL(error, "%s: \"%.60s\" in \"definition\" is not text", path, key);
        }
        if (!is_good)
            break;
    }
    return is_good;
}

bool spec_from_json(Spec *spec, const json_t *document, const char *path, Error *error) {
    *spec = (Spec){0};
    const char *name = json_string_value(json_object_get(document, "name"));
    json_t *definition = json_object_get(document, "definition");
    if (name == NULL || !json_is_object(definition))
        return FAIL(error, "%s: \"name\" or \"definition\" is missing or wrong", path);
    Document entries = {0};
    const bool is_good = add_entries(&entries, definition, SECTION_TOP, path, error) &&
                         spec_from_document(spec, &entries, name, path, error);
    const char *variant = json_string_value(json_object_get(document, "variant"));
    spec->variant = variant != NULL ? copy_string(variant) : NULL;
    document_clear(&entries);
    return is_good;
}
