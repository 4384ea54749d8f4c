#include "tools/report/variant_table.h"

#include "base/util/memory.h"
#include "show/text/phrases.h"

/* More would not fit a page, so they go on in another table. */
enum { MOST_COLUMNS = 8 };

/* The caller frees it. */
static char *name_without_variant(const Spec *spec) {
    return copy_substring(spec->name, strlen(spec->name) - strlen(spec->variant) - 1);
}

static int compare_specs(const void *first, const void *second) {
    const Spec *a = *(const Spec *const *)first;
    const Spec *b = *(const Spec *const *)second;
    return (a > b) - (a < b);
}

/* The Specs of a report lie in one array, in the order in which they were given. */
static void list_names(const Entries *entries, List *files, List *variants) {
    const Spec **specs = allocate(entries->count + entries->failure_count, sizeof(const Spec *));
    size_t count = 0;
    for (size_t i = 0; i < entries->count; i++)
        specs[count++] = entries->results[i]->spec;
    for (size_t i = 0; i < entries->failure_count; i++)
        specs[count++] = entries->failures[i].spec;
    qsort((void *)specs, count, sizeof(const Spec *), compare_specs);
    for (size_t i = 0; i < count; i++) {
        if (specs[i]->variant == NULL)
            continue;
        char *file = name_without_variant(specs[i]);
        list_add_once(files, file);
        list_add_once(variants, specs[i]->variant);
        free(file);
    }
    free((void *)specs);
}

static void write_cell(Page *page, const Entries *entries, const char *name) {
    for (size_t i = 0; i < entries->count; i++) {
        const Result *result = entries->results[i];
        if (strcmp(result->name, name) != 0)
            continue;
        Text cell = {0};
        phrase_main_figure(&cell, result);
        text_append(&cell, result->passes ? "" : cell.length > 0 ? ", FAIL" : "FAIL");
        char *address = address_of(entries, result);
        page_link_cell(page, result->passes ? TONE_PLAIN : TONE_BAD, address, text_string(&cell));
        free(address);
        text_clear(&cell);
        return;
    }
    bool has_failed = false;
    for (size_t i = 0; i < entries->failure_count; i++)
        has_failed |= strcmp(entries->failures[i].spec->name, name) == 0;
    page_toned_cell(page, has_failed ? TONE_BAD : TONE_PLAIN, has_failed ? "not verified" : "-");
}

static bool has_any(const Entries *entries, const char *file, const List *variants) {
    bool has = false;
    for (size_t column = 0; column < variants->count; column++) {
        char *name = format_string("%s@%s", file, variants->items[column]);
        for (size_t i = 0; i < entries->count; i++)
            has |= strcmp(entries->results[i]->name, name) == 0;
        for (size_t i = 0; i < entries->failure_count; i++)
            has |= strcmp(entries->failures[i].spec->name, name) == 0;
        free(name);
    }
    return has;
}

static void write_table(Page *page, const Entries *entries, const List *files,
                        const List *variants) {
    const char *headings[1 + MOST_COLUMNS] = {"Function"};
    char alignments[2 + MOST_COLUMNS] = "l";
    for (size_t column = 0; column < variants->count; column++) {
        headings[1 + column] = variants->items[column];
        alignments[1 + column] = 'r';
    }
    page_table_begin(page, alignments, headings);
    for (size_t row = 0; row < files->count; row++) {
        if (!has_any(entries, files->items[row], variants))
            continue;
        page_cell(page, files->items[row]);
        for (size_t column = 0; column < variants->count; column++) {
            char *name = format_string("%s@%s", files->items[row], variants->items[column]);
            write_cell(page, entries, name);
            free(name);
        }
    }
    page_table_end(page);
}

void write_variant_table(Page *page, const Entries *entries) {
    List files = {0};
    List variants = {0};
    list_names(entries, &files, &variants);
    if (variants.count > 0) {
        page_heading(page, 2, "variants", "Functions by variants");
        page_paragraph(page,
                       "Each cell has the largest error. It is of the kind that the file limits "
                       "first, or in ULP if there is no limit. A lower bound is marked with >=.");
    }
    for (size_t first = 0; first < variants.count; first += MOST_COLUMNS) {
        const size_t left = variants.count - first;
        write_table(page, entries, &files,
                    &(List){variants.items + first, left < MOST_COLUMNS ? left : MOST_COLUMNS});
    }
    list_clear(&variants);
    list_clear(&files);
}
