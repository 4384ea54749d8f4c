#include "tools/init/identifier.h"

#include "base/util/memory.h"
#include "base/util/unicode.h"

#include <ctype.h>
#include <string.h>

/* Returns the length of a universal character name, or 0. */
static size_t escape_length(const char *text) {
    const size_t digits = starts_with(text, "\\u") ? 4 : starts_with(text, "\\U") ? 8 : 0;
    return digits > 0 && strspn(text + 2, "0123456789abcdefABCDEF") >= digits ? 2 + digits : 0;
}

static bool is_letter(char character) {
    return isalpha((unsigned char)character) || character == '_' || character == '$' ||
           !isascii((unsigned char)character);
}

char *take_identifier(Scanner *scanner) {
    const char *next = scanner->start;
    if (!is_letter(*next) && escape_length(next) == 0)
        return scanner_token(scanner);
    Text name = {0};
    while (is_letter(*next) || isdigit((unsigned char)*next) || escape_length(next) > 0) {
        const size_t length = escape_length(next);
        if (length == 0) {
            text_append_char(&name, *next++);
            continue;
        }
        char *digits = copy_substring(next + 2, length - 2);
        utf8_append(&name, (uint32_t)strtoul(digits, NULL, 16));
        free(digits);
        next += length;
    }
    scanner->length = (size_t)(next - scanner->start);
    return text_release(&name);
}
