#include "definition/variants.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "definition/include.h"
#include "definition/type_keys.h"

#include <strings.h>

/* One entry, before its keys are checked. */
typedef struct {
    const char *variant;  /* the name of its section, or NULL */
    const char *rounding; /* if `rounding = all` has made it; else NULL */
    Document document;
} Layout;

typedef struct {
    const char *path;
    const char *name;
    Document whole;
    Layout *all;
    size_t count;
} Layouts;

static void layouts_clear(Layouts *layouts) {
    for (size_t i = 0; i < layouts->count; i++)
        document_clear(&layouts->all[i].document);
    free(layouts->all);
    document_clear(&layouts->whole);
}

static bool add_layout(Layouts *layouts, const Variant *variant, const Document *flags,
                       Error *error) {
    layouts->all = grow(layouts->all, layouts->count, sizeof(Layout));
    Layout *layout = &layouts->all[layouts->count++];
    *layout = (Layout){.variant = variant != NULL ? variant->name : NULL};
    return document_overlay(&layout->document, &layouts->whole, error) &&
           (variant == NULL || document_overlay(&layout->document, &variant->document, error)) &&
           (flags == NULL || document_overlay_flags(&layout->document, flags, error));
}

static bool add_roundings(Layouts *layouts, const Variant *variant, const Document *flags,
                          Error *error) {
    for (Rounding rounding = 0; rounding < ROUNDING_COUNT; rounding++) {
        if (!add_layout(layouts, variant, flags, error))
            return false;
        Layout *layout = &layouts->all[layouts->count - 1];
        const Entry *found = key_entry(&layout->document, KEY_ROUNDING);
        if (found == NULL || strcasecmp(found->value, "all") != 0)
            return true;
        Entry *entry = &layout->document.entries[found - layout->document.entries];
        free(entry->value);
        entry->value = copy_string(layout->rounding = rounding_names[rounding]);
    }
    return true;
}

static bool lay_out(Layouts *layouts, const Document *flags, Error *error) {
    const Document *whole = &layouts->whole;
    bool is_good = document_load(&layouts->whole, layouts->path, flags, NULL, error) &&
                   (whole->variant_count > 0 || add_roundings(layouts, NULL, flags, error));
    for (size_t i = 0; i < whole->variant_count && is_good; i++)
        is_good = add_roundings(layouts, &whole->variants[i], flags, error);
    return is_good;
}

/* Returns "avx2", "up" or "avx2@up"; or NULL if it is no variant. The caller frees it. */
static char *variant_of(const Layout *layout) {
    if (layout->variant != NULL && layout->rounding != NULL)
        return format_string("%s@%s", layout->variant, layout->rounding);
    const char *only = layout->variant != NULL ? layout->variant : layout->rounding;
    return only != NULL ? copy_string(only) : NULL;
}

static bool is_named(const char *name, const char *choice) {
    return name != NULL && strcmp(name, choice) == 0;
}

static bool is_picked(const Layout *layout, const char *choice) {
    char *variant = variant_of(layout);
    const bool is = choice == NULL || is_named(variant, choice) ||
                    is_named(layout->variant, choice) || is_named(layout->rounding, choice);
    free(variant);
    return is;
}

static bool refuse_choice(const Layouts *layouts, const char *choice, Error *error) {
    List names = {0};
    for (size_t i = 0; i < layouts->count; i++) {
        char *variant = variant_of(&layouts->all[i]);
        if (variant != NULL)
            list_adopt(&names, variant);
    }
    char *known = list_join(&names, ", ");
    error_set(error, "%s: unknown variant '%.80s'; %s%s", layouts->path, choice,
              names.count > 0 ? "its variants are " : "this file has no variants", known);
    free(known);
    list_clear(&names);
    return false;
}

/* Call spec_clear whatever the outcome. */
static bool make_spec(Spec *spec, const Layouts *layouts, const Layout *layout, Error *error) {
    *spec = (Spec){0};
    char *variant = variant_of(layout);
    char *name = format_string("%s%s%s", layouts->name, variant != NULL ? "@" : "",
                               variant != NULL ? variant : "");
    Document document = {0};
    const bool is_good = document_overlay(&document, &layout->document, error) &&
                         spec_from_document(spec, &document, name, layouts->path, error);
    if (!is_good && layout->variant != NULL)
        error_set(error, "%s\nThis is in the variant '%s'.", error->message, layout->variant);
    spec->variant = variant;
    document_clear(&document);
    free(name);
    return is_good;
}

/* Sections are compared within each mode that `rounding = all` makes. Without sections the modes
 * are the variants. */
static bool are_compared(const Layout *a, const Layout *b) {
    if (a->variant == NULL)
        return true;
    const char *nearest = rounding_names[ROUND_NEAREST];
    return strcmp(a->rounding != NULL ? a->rounding : nearest,
                  b->rounding != NULL ? b->rounding : nearest) == 0;
}

static bool add_peer(Spec *spec, const Layouts *layouts, const Layout *layout, Error *error) {
    Spec peer;
    bool is_good = make_spec(&peer, layouts, layout, error);
    const char *obstacle = is_good ? obstacle_to_comparing(spec, &peer) : NULL;
    if (obstacle != NULL)
        is_good = FAIL_AT(error, spec_requirement(spec, REQUIRE_SAME_BITS)->entry, AT_KEY,
                          "the variants '%s' and '%s' cannot be compared, because %s differ",
                          spec->variant, peer.variant, obstacle);
    spec_drop_requirements(&peer);
    spec_add_peer(spec, &peer);
    return is_good;
}

/* The first variant is compared with all the others, and each of those with the first. */
static bool add_peers(Spec *spec, const Layouts *layouts, const Layout *own, Error *error) {
    const Requirement *same_bits = spec_requirement(spec, REQUIRE_SAME_BITS);
    if (same_bits == NULL)
        return true;
    for (const Layout *other = layouts->all; other < layouts->all + layouts->count; other++) {
        if (other == own || !are_compared(own, other))
            continue;
        if (!add_peer(spec, layouts, other, error))
            return false;
        if (other < own)
            break;
    }
    return spec->peer_count > 0 ||
           FAIL_AT(error, same_bits->entry, AT_KEY,
                   "'same_bits' compares variants, and %s has no other to compare with",
                   spec->name);
}

static bool add_picked(Specs *specs, const Layouts *layouts, const char *choice, Error *error) {
    const size_t before = specs->count;
    bool is_good = true;
    for (const Layout *layout = layouts->all; layout < layouts->all + layouts->count && is_good;
         layout++) {
        if (!is_picked(layout, choice))
            continue;
        specs->specs = grow(specs->specs, specs->count, sizeof(Spec));
        Spec *spec = &specs->specs[specs->count++];
        is_good =
            make_spec(spec, layouts, layout, error) && add_peers(spec, layouts, layout, error);
    }
    while (!is_good && specs->count > before)
        spec_clear(&specs->specs[--specs->count]);
    return is_good && (specs->count > before || refuse_choice(layouts, choice, error));
}

char *file_in_argument(const char *argument) {
    char *path = copy_string(argument);
    for (char *mark; !file_exists(path) && (mark = strrchr(path, '@')) != NULL;)
        *mark = '\0';
    if (file_exists(path) && strchr(argument + strlen(path), '/') == NULL)
        return path;
    free(path);
    return copy_string(argument);
}

char *name_with_folders(const char *path, int folders, char joint) {
    char *name = path_stem(path);
    char *rest = path_folder(path);
    for (char *slash = rest; folders > 0 && slash != NULL;) {
        slash = strrchr(rest, '/');
        const char *folder = slash != NULL ? slash + 1 : rest;
        if (strcmp(folder, "..") == 0)
            break;
        if (folder[0] != '\0' && strcmp(folder, ".") != 0) {
            char *longer = format_string("%s%c%s", folder, joint, name);
            free(name);
            name = longer;
            folders--;
        }
        if (slash != NULL)
            *slash = '\0';
    }
    char *repaired = utf8_repair(name);
    free(rest);
    free(name);
    return repaired;
}

bool specs_add(Specs *specs, const char *argument, const char *name, const Document *flags,
               Error *error) {
    char *path = argument != NULL ? file_in_argument(argument) : NULL;
    const char *choice =
        path != NULL && argument[strlen(path)] == '@' ? argument + strlen(path) + 1 : NULL;
    char *stem = name != NULL ? copy_string(name) : path_stem(path);
    Layouts layouts = {.path = path, .name = stem};
    const bool is_good =
        lay_out(&layouts, flags, error) && add_picked(specs, &layouts, choice, error);
    layouts_clear(&layouts);
    free(stem);
    free(path);
    return is_good;
}

bool spec_load(Spec *spec, const char *argument, const Document *flags, Error *error) {
    *spec = (Spec){0};
    Specs specs = {0};
    const bool is_good =
        specs_add(&specs, argument, NULL, flags, error) &&
        (specs.count == 1 || FAIL(error, "%s: this stands for %zu variants; pick one, as in %s@%s",
                                  argument, specs.count, specs.specs->path, specs.specs->variant));
    if (is_good)
        *spec = specs.specs[--specs.count];
    specs_clear(&specs);
    return is_good;
}

bool is_fragment(const char *path, const Document *flags) {
    Layouts layouts = {.path = path};
    const bool is =
        lay_out(&layouts, flags, &(Error){0}) && missing_key(&layouts.all->document) != NULL;
    layouts_clear(&layouts);
    return is;
}

void specs_clear(Specs *specs) {
    for (size_t i = 0; i < specs->count; i++)
        spec_clear(&specs->specs[i]);
    free(specs->specs);
    *specs = (Specs){0};
}
