#include "tools/init/skipped.h"

#include "base/util/memory.h"

#include <string.h>

static void write_names(Text *text, const List *names) {
    enum { WIDTH = 80, MOST_LINES = 3 };
    size_t column = WIDTH;
    size_t lines = 0;
    for (size_t i = 0; i < names->count; i++) {
        const size_t length = 1 + strlen(names->items[i]);
        const bool is_full = column + length > WIDTH;
        if (is_full && lines++ == MOST_LINES) {
            text_printf(text, "\n  and %zu more", names->count - i);
            break;
        }
        text_printf(text, "%s %s", is_full ? "\n " : "", names->items[i]);
        column = (is_full ? 1 : column) + length;
    }
    text_append(text, "\n");
}

void list_skipped(Text *text, const FoundList *found) {
    List taken = {0};
    List obstacles = {0};
    const Found *end = found->all + found->count;
    for (const Found *one = found->all; one < end; one++)
        list_add_once(one->obstacle == NULL ? &taken : &obstacles,
                      one->obstacle == NULL ? one->name : one->obstacle);
    for (size_t i = 0; i < obstacles.count; i++) {
        List names = {0};
        for (const Found *one = found->all; one < end; one++)
            if (one->obstacle != NULL && strcmp(one->obstacle, obstacles.items[i]) == 0 &&
                !list_has(&taken, one->name))
                list_add_once(&names, one->name);
        if (names.count > 0) {
            text_printf(text, "skipped, as %s:", obstacles.items[i]);
            write_names(text, &names);
        }
        list_clear(&names);
    }
    list_clear(&obstacles);
    list_clear(&taken);
}
