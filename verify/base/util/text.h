/* A growing string. `Text text = {0}` is empty. */
#ifndef ULPSCOPE_BASE_UTIL_TEXT_H
#define ULPSCOPE_BASE_UTIL_TEXT_H

#include "base/util/error.h"

#include <stddef.h>

typedef struct {
    char *data;
    size_t length;
    size_t capacity;
} Text;

void text_append(Text *text, const char *string);
void text_append_bytes(Text *text, const char *bytes, size_t length);
void text_append_char(Text *text, char character);
void text_repeat(Text *text, const char *string, size_t times);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);

/* Never NULL. */
const char *text_string(const Text *text);

/* Hands the string to the caller, who frees it, and leaves the text empty. */
char *text_release(Text *text);
void text_clear(Text *text);

/* A new string, which the caller frees. */
char *format_string(const char *format, ...) PRINTF_LIKE(1);

/* The characters in `length` bytes of UTF-8. */
size_t count_characters(const char *string, size_t length);

bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);

/* Whether the word is one of `words`, which blanks separate. The second takes its length. */
bool is_one_of(const char *word, const char *words);
bool is_one_of_bytes(const char *word, size_t length, const char *words);

/* Whether it starts with ##[, ##vso[ or the like, which CI runners obey anywhere in a line. */
bool starts_with_log_command(const char *string);

#endif
