#include "evaluation/instrument/sites.h"

#include "base/util/memory.h"

#include <string.h>

size_t sites_add(TraceSites *sites, const char *file, int line, unsigned relation) {
    list_add_once(&sites->files, file);
    sites->all = grow(sites->all, sites->count, sizeof(TraceSite));
    sites->all[sites->count] = (TraceSite){list_index(&sites->files, file), line, relation};
    return sites->count++;
}

void sites_clear(TraceSites *sites) {
    free(sites->all);
    list_clear(&sites->files);
    text_clear(&sites->stubs);
    *sites = (TraceSites){0};
}

unsigned relation_named(const char *word, const char *words) {
    List names = {0};
    list_add_split(&names, words);
    const size_t index = list_index(&names, word);
    const unsigned relation = index < names.count ? (unsigned)index + 1 : 0;
    list_clear(&names);
    return relation;
}

char *take_line(const char **text) {
    if (**text == '\0')
        return NULL;
    const size_t length = strcspn(*text, "\n");
    char *line = copy_substring(*text, length);
    *text += length + ((*text)[length] == '\n');
    return line;
}
