/* A file of recorded rows, in any format. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_TABLE_H
#define ULPSCOPE_DEFINITION_RECORDED_TABLE_H

#include "definition/recorded/columns.h"
#include "definition/recorded/field.h"

/* A format fills this in as it opens the file. Call `close` whatever the outcome of that. */
typedef struct Table {
    const Spec *spec;
    const char *path;
    Text *warnings;
    size_t columns[MOST_ROLES];
    uint64_t line; /* of the last row; 0 once there are no more */
    Field fields[MOST_ROLES];
    bool (*next)(struct Table *table, Error *error);
    void (*rewind)(struct Table *table);
    void (*close)(struct Table *table);
    void *state;
} Table;

/* Sets "file:line: message", and is false. */
bool table_fail(const Table *table, uint64_t line, Error *error, const char *format, ...)
    PRINTF_LIKE(4);

#endif
