/* The message of a failure, carried up to the command that prints it. */
#ifndef ULPSCOPE_BASE_UTIL_ERROR_H
#define ULPSCOPE_BASE_UTIL_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef struct {
    char message[4096];
} Error;

void error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Sets the message and is false, for `return FAIL(error, ...)`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)

#endif
