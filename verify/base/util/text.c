#include "base/util/text.h"

#include "base/util/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static char *reserve(Text *text, size_t extra) {
    if (text->data == NULL || text->length + extra >= text->capacity) {
        text->capacity = 2 * (text->length + extra) + 32;
        char *larger = allocate(text->capacity, 1);
        if (text->data != NULL)
            memcpy(larger, text->data, text->length);
        free(text->data);
        text->data = larger;
    }
    return text->data + text->length;
}

void text_append_bytes(Text *text, const char *bytes, size_t length) {
    char *end = reserve(text, length);
    memcpy(end, bytes, length);
    end[length] = '\0';
    text->length += length;
}

void text_append(Text *text, const char *string) {
    text_append_bytes(text, string, strlen(string));
}

void text_append_char(Text *text, char character) {
    text_append_bytes(text, &character, 1);
}

void text_repeat(Text *text, const char *string, size_t times) {
    for (size_t i = 0; i < times; i++)
        text_append(text, string);
}

__attribute__((format(printf, 2, 0))) static void append_formatted(Text *text, const char *format,
                                                                   va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0)
        return;
    vsnprintf(reserve(text, (size_t)length), (size_t)length + 1, format, arguments);
    text->length += (size_t)length;
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_formatted(text, format, arguments);
    va_end(arguments);
}

const char *text_string(const Text *text) {
    return text->data != NULL ? text->data : "";
}

char *text_release(Text *text) {
    char *string = text->data != NULL ? text->data : copy_string("");
    *text = (Text){0};
    return string;
}

void text_clear(Text *text) {
    free(text->data);
    *text = (Text){0};
}

char *format_string(const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    append_formatted(&text, format, arguments);
    va_end(arguments);
    return text_release(&text);
}

size_t count_characters(const char *string, size_t length) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += ((unsigned char)string[i] & 0xc0) != 0x80;
    return count;
}

bool starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix) {
    const size_t length = strlen(string);
    const size_t suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(string + length - suffix_length, suffix) == 0;
}

bool starts_with_log_command(const char *string) {
    return starts_with(string, "##") &&
           string[2 + strspn(string + 2, "abcdefghijklmnopqrstuvwxyz")] == '[';
}

bool is_one_of_bytes(const char *word, size_t length, const char *words) {
    for (const char *next = words + strspn(words, " "); *next != '\0'; next += strspn(next, " ")) {
        const size_t own = strcspn(next, " ");
        if (own == length && strncmp(next, word, length) == 0)
            return true;
        next += own;
    }
    return false;
}

bool is_one_of(const char *word, const char *words) {
    return is_one_of_bytes(word, strlen(word), words);
}
