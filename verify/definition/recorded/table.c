#include "definition/recorded/table.h"

#include "base/util/unicode.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool table_fail(const Table *table, uint64_t line, Error *error, const char *format, ...) {
    Error cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    char *repaired = utf8_repair(cause.message);
    error_set(error, "%s:%" PRIu64 ": %s", table->path, line, repaired);
    free(repaired);
    return false;
}
