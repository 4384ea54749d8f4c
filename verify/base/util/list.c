#include "base/util/list.h"

#include "base/util/memory.h"
#include "base/util/text.h"

#include <ctype.h>
#include <string.h>

void list_adopt(List *list, char *item) {
    if (list->items == NULL)
        list->items = grow(NULL, 0, sizeof(char *));
    list->items = grow(list->items, list->count + 1, sizeof(char *));
    list->items[list->count++] = item;
    list->items[list->count] = NULL;
}

void list_add(List *list, const char *item) {
    list_adopt(list, copy_string(item));
}

void list_add_all(List *list, const List *more) {
    for (size_t i = 0; i < more->count; i++)
        list_add(list, more->items[i]);
}

void list_add_split(List *list, const char *line) {
    while (line != NULL) {
        while (isspace((unsigned char)*line))
            line++;
        if (*line == '\0')
            return;
        Text word = {0};
        for (char quote = 0; *line != '\0' && (quote != 0 || !isspace((unsigned char)*line));
             line++) {
            if (*line == quote)
                quote = 0;
            else if (quote == 0 && (*line == '"' || *line == '\''))
                quote = *line;
            else if (quote != '\'' && *line == '\\' && line[1] != '\0')
                text_append_char(&word, *++line);
            else
                text_append_char(&word, *line);
        }
        list_adopt(list, text_release(&word));
    }
}

size_t list_index(const List *list, const char *item) {
    size_t index = 0;
    while (index < list->count && strcmp(list->items[index], item) != 0)
        index++;
    return index;
}

void list_remove_last(List *list) {
    free(list->items[--list->count]);
    list->items[list->count] = NULL;
}

bool list_has(const List *list, const char *item) {
    return list_index(list, item) < list->count;
}

void list_add_once(List *list, const char *item) {
    if (!list_has(list, item))
        list_add(list, item);
}

void list_remove(List *list, const char *item) {
    const size_t index = list_index(list, item);
    if (index == list->count)
        return;
    free(list->items[index]);
    memmove(list->items + index, list->items + index + 1, (list->count-- - index) * sizeof(char *));
}

char *list_join(const List *list, const char *separator) {
    Text text = {0};
    for (size_t i = 0; i < list->count; i++)
        text_printf(&text, "%s%s", i > 0 ? separator : "", list->items[i]);
    return text_release(&text);
}

void list_clear(List *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (List){0};
}
