/* Turns the bytes of a file or an argument into UTF-8. */
#ifndef ULPSCOPE_BASE_UTIL_UNICODE_H
#define ULPSCOPE_BASE_UTIL_UNICODE_H

#include "base/util/text.h"

#include <stdint.h>

/* Reads one character from a string that ends in NUL. Returns its bytes, or 0 if it is not UTF-8.
 */
size_t utf8_read(const char *string, uint32_t *character);

/* Appends nothing for a number that is no character. */
void utf8_append(Text *text, uint32_t character);

/* A copy, which the caller frees, in which bytes that are not UTF-8 are read as Windows-1252. */
char *utf8_repair(const char *string);

/* Returns iconv's name for the UTF-16 or UTF-32 that a file starts with, or NULL. */
const char *wide_encoding(const Text *bytes);

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Windows-1252, and makes
 * every line end a newline. NULL if the bytes are not text. */
char *decode_text(const Text *bytes);

#endif
