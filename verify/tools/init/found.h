/* The functions of a header or a library. */
#ifndef ULPSCOPE_TOOLS_INIT_FOUND_H
#define ULPSCOPE_TOOLS_INIT_FOUND_H

#include "base/util/list.h"

typedef struct {
    char *name;           /* as its author writes it */
    char *symbol;         /* as an approximation file must */
    char *prototype;      /* NULL where there is only a name */
    const char *obstacle; /* NULL, or why it cannot be called */
    bool is_defined;
} Found;

/* `FoundList list = {0}` is empty. */
typedef struct {
    Found *all;
    size_t count;
} FoundList;

/* Takes over its strings. The same function once more only adds its definition. */
void found_add(FoundList *list, Found found);
void found_clear(FoundList *list);

#endif
