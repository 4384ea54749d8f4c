#include "evaluation/compile/scanner.h"

#include "base/util/memory.h"
#include "base/util/text.h"

#include <ctype.h>
#include <string.h>

Scanner scanner_for(const char *text) {
    return (Scanner){.start = text, .line = 1};
}

static bool is_word_character(char character) {
    return isalnum((unsigned char)character) || character == '_' || character == '$';
}

static size_t quoted_length(const char *text) {
    size_t length = 1;
    while (text[length] != text[0] && text[length] != '\n' && text[length] != '\0')
        length += text[length] == '\\' && text[length + 1] != '\0' ? 2 : 1;
    return length + (text[length] == text[0]);
}

static size_t token_length(const char *text) {
    if (*text == '"' || *text == '\'')
        return quoted_length(text);
    const bool is_number = isdigit((unsigned char)*text);
    size_t length = 0;
    while (is_word_character(text[length]) || (is_number && text[length] == '\''))
        length++;
    return length > 0 ? length : *text != '\0';
}

/* # 12 "file" 1 3, where the flag 3 stands for a system header. Returns its length, or 0. */
static size_t read_marker(Scanner *scanner, const char *text) {
    if (!starts_with(text, "# ") || !isdigit((unsigned char)text[2]))
        return 0;
    char *name;
    const long line = strtol(text + 2, &name, 10);
    if (!starts_with(name, " \""))
        return 0;
    const size_t quoted = quoted_length(++name);
    const size_t flags = strcspn(name + quoted, "\n");
    scanner->line = (int)line - 1;
    scanner->file = name + 1;
    scanner->file_length = quoted > 2 ? quoted - 2 : 0;
    scanner->is_in_system_header = memchr(name + quoted, '3', flags) != NULL;
    return (size_t)(name - text) + quoted + flags;
}

/* Measures what is no token at the start of the text. */
static size_t gap_length(Scanner *scanner, const char *text) {
    if (*text == '\n')
        scanner->is_in_directive = false;
    if (isspace((unsigned char)*text))
        return 1;
    if (starts_with(text, "\\\n"))
        return 2;
    if (starts_with(text, "//"))
        return strcspn(text, "\n");
    if (!starts_with(text, "/*"))
        return read_marker(scanner, text);
    /* Under ASan strstr reads all the rest of the text, for each comment. */
    const char *star = strchr(text + 2, '*');
    while (star != NULL && star[1] != '/')
        star = strchr(star + 1, '*');
    return star != NULL ? (size_t)(star + 2 - text) : strlen(text);
}

bool scanner_advance(Scanner *scanner) {
    const char *next = scanner->start + scanner->length;
    for (size_t gap; (gap = gap_length(scanner, next)) > 0;)
        for (; gap > 0; gap--)
            scanner->line += *next++ == '\n';
    scanner->start = next;
    scanner->length = token_length(next);
    scanner->is_in_directive |= *next == '#';
    return scanner->length > 0;
}

bool scanner_is(const Scanner *scanner, const char *token) {
    return strncmp(scanner->start, token, scanner->length) == 0 && token[scanner->length] == '\0';
}

bool scanner_is_name(const Scanner *scanner) {
    return is_word_character(*scanner->start) && !isdigit((unsigned char)*scanner->start);
}

bool scanner_is_call(const Scanner *scanner) {
    Scanner next = *scanner;
    return scanner_is_name(scanner) && scanner_advance(&next) && scanner_is(&next, "(");
}

char *scanner_token(const Scanner *scanner) {
    return copy_substring(scanner->start, scanner->length);
}

char *scanner_file(const Scanner *scanner) {
    Text path = {0};
    for (size_t i = 0; i < scanner->file_length; i++) {
        i += scanner->file[i] == '\\' && i + 1 < scanner->file_length;
        text_append_char(&path, scanner->file[i]);
    }
    return text_release(&path);
}

Scanner scanner_find(const char *text, const char *name) {
    Scanner scanner = scanner_for(text);
    while (scanner_advance(&scanner) && !scanner_is(&scanner, name))
        continue;
    return scanner;
}
