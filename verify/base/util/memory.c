#include "base/util/memory.h"

#include <stdio.h>
#include <string.h>

enum { VECTOR_ALIGNMENT = 64 };

static void *checked(void *block) {
    if (block == NULL) {
        fputs("ulpscope: out of memory\n", stderr);
        abort();
    }
    return block;
}

void *allocate(size_t count, size_t size) {
    return checked(calloc(count > 0 ? count : 1, size));
}

void *allocate_aligned(size_t size) {
    const size_t padded = (size / VECTOR_ALIGNMENT + 1) * VECTOR_ALIGNMENT;
    return memset(checked(aligned_alloc(VECTOR_ALIGNMENT, padded)), 0, padded);
}

void *grow(void *items, size_t count, size_t size) {
    /* The capacity is the next power of two, so it need not be stored. */
    if (items != NULL && (count & (count - 1)) != 0)
        return items;
    return checked(realloc(items, (count > 0 ? 2 * count : 1) * size));
}

char *copy_string(const char *string) {
    return copy_substring(string, strlen(string));
}

char *copy_substring(const char *start, size_t length) {
    return memcpy(allocate(length + 1, 1), start, length);
}
