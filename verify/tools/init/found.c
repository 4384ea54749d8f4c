#include "tools/init/found.h"

#include "base/util/memory.h"
#include "definition/prototype.h"

static void free_strings(Found *found) {
    list_clear(&found->calls);
    list_clear(&found->orders);
    free(found->signature);
    free(found->word);
    free(found->name);
    free(found->symbol);
    free(found->prototype);
}

/* By their types, since the names of parameters may differ. */
static bool same_prototype(const char *first, const char *second) {
    const Prototype a = read_prototype(first != NULL ? first : "");
    const Prototype b = read_prototype(second != NULL ? second : "");
    bool is_same = a.count == b.count;
    for (int i = 0; i < a.count && i < MAX_PARTS && is_same; i++)
        is_same = same_part(&a.parts[i], &b.parts[i]);
    return is_same;
}

void found_add(FoundList *list, Found found) {
    for (Found *known = list->all; known < list->all + list->count; known++) {
        if (strcmp(known->symbol, found.symbol) == 0 &&
            same_prototype(known->prototype, found.prototype)) {
            known->is_defined |= found.is_defined;
            known->is_included &= found.is_included;
            free_strings(&found);
            return;
        }
    }
    list->all = grow(list->all, list->count, sizeof(Found));
    list->all[list->count++] = found;
}

void found_clear(FoundList *list) {
    for (size_t i = 0; i < list->count; i++)
        free_strings(&list->all[i]);
    free(list->all);
    *list = (FoundList){0};
}

const char *found_last_name(const Found *found) {
    const char *last_colon = strrchr(found->name, ':');
    return last_colon != NULL ? last_colon + 1 : found->name;
}

Reading read_found(const Found *found) {
    return read_name(found->word != NULL ? found->word : found_last_name(found));
}

void skip_included(FoundList *list) {
    bool has_own = false;
    for (const Found *found = list->all; found < list->all + list->count; found++)
        has_own |=
            !found->is_included && found->obstacle == NULL && read_found(found).function != NULL;
    for (Found *found = list->all; found < list->all + list->count && has_own; found++)
        if (found->is_included && found->obstacle == NULL)
            found->obstacle = "in a header that this one includes; give that one to init";
}
