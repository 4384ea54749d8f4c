/* Allocation that never returns NULL: like GMP's, it aborts when memory runs out. */
#ifndef ULPSCOPE_BASE_UTIL_MEMORY_H
#define ULPSCOPE_BASE_UTIL_MEMORY_H

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));

/* Zeroed, and aligned for the widest vector. */
void *allocate_aligned(size_t size) __attribute__((returns_nonnull));

/* Makes room for one more item in an array that holds `count` and has only ever grown this way. */
void *grow(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

char *copy_string(const char *string) __attribute__((returns_nonnull));
char *copy_substring(const char *start, size_t length) __attribute__((returns_nonnull));

#endif
