/* A growing list of strings, such as the words of a command. `List list = {0}` is empty. */
#ifndef ULPSCOPE_BASE_UTIL_LIST_H
#define ULPSCOPE_BASE_UTIL_LIST_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char **items; /* copies; unless there are none, a NULL follows the last */
    size_t count;
} List;

void list_add(List *list, const char *item);

/* Takes over the item. */
void list_adopt(List *list, char *item);
void list_add_all(List *list, const List *more);

/* Splits at blanks. Quotes and backslashes group as in a shell; nothing is expanded. NULL adds
 * nothing. */
void list_add_split(List *list, const char *line);

/* Adds the item unless it is there. */
void list_add_once(List *list, const char *item);
void list_remove(List *list, const char *item);
void list_remove_last(List *list);
bool list_has(const List *list, const char *item);

/* Returns the count if the item is not there. */
size_t list_index(const List *list, const char *item);

/* A new string, which the caller frees. */
char *list_join(const List *list, const char *separator);
void list_clear(List *list);

#endif
