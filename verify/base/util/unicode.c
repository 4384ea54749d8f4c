#include "base/util/unicode.h"

#include "base/util/memory.h"

#include <iconv.h>
#include <string.h>

size_t utf8_read(const char *string, uint32_t *character) {
    const unsigned char *bytes = (const unsigned char *)string;
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return 0;
    const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
        return 0;
    *character = code;
    return length;
}

static bool convert(const char *encoding, const char *bytes, size_t length, Text *utf8) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *source = copy_substring(bytes, length);
    size_t room = 4 * length;
    char *target = allocate(room + 1, 1);
    char *from = source;
    char *to = target;
    const bool converted = iconv(converter, &from, &length, &to, &room) != (size_t)-1;
    if (converted)
        text_append_bytes(utf8, target, (size_t)(to - target));
    free(target);
    free(source);
    iconv_close(converter);
    return converted;
}

char *utf8_repair(const char *string) {
    Text repaired = {0};
    while (*string != '\0') {
        uint32_t character;
        const size_t length = utf8_read(string, &character);
        if (length > 0)
            text_append_bytes(&repaired, string, length);
        else if (!convert("WINDOWS-1252", string, 1, &repaired))
            text_append(&repaired, "\uFFFD");
        string += length > 0 ? length : 1;
    }
    return text_release(&repaired);
}

/* By the mark, or else by where the zero bytes of a first ASCII character lie. */
const char *wide_encoding(const Text *bytes) {
    unsigned char head[4] = {1, 1, 1, 1};
    memcpy(head, text_string(bytes), bytes->length < sizeof head ? bytes->length : sizeof head);
    if (head[0] == 0 && head[1] == 0)
        return "UTF-32BE";
    if (head[2] == 0 && head[3] == 0)
        return "UTF-32LE";
    if ((head[0] == 0xff && head[1] == 0xfe) || head[1] == 0)
        return "UTF-16LE";
    if ((head[0] == 0xfe && head[1] == 0xff) || head[0] == 0)
        return "UTF-16BE";
    return NULL;
}

static char *with_plain_line_ends(const char *string) {
    Text plain = {0};
    while (starts_with(string, "\uFEFF"))
        string += strlen("\uFEFF");
    for (; *string != '\0'; string++) {
        const bool is_dos_end = *string == '\x1a' && string[1] == '\0';
        if (*string == '\r' && string[1] != '\n')
            text_append_char(&plain, '\n');
        else if (*string != '\r' && !is_dos_end)
            text_append_char(&plain, *string);
    }
    return text_release(&plain);
}

char *decode_text(const Text *bytes) {
    const char *encoding = wide_encoding(bytes);
    Text converted = {0};
    if (encoding != NULL && !convert(encoding, text_string(bytes), bytes->length, &converted))
        return NULL;
    const Text *narrow = encoding != NULL ? &converted : bytes;
    char *decoded = NULL;
    if (strlen(text_string(narrow)) == narrow->length) {
        char *repaired = utf8_repair(text_string(narrow));
        decoded = with_plain_line_ends(repaired);
        free(repaired);
    }
    text_clear(&converted);
    return decoded;
}

void utf8_append(Text *text, uint32_t character) {
    const char bytes[] = {(char)character, (char)(character >> 8), (char)(character >> 16),
                          (char)(character >> 24)};
    Text one = {0};
    if (convert("UTF-32LE", bytes, sizeof bytes, &one))
        text_append(text, text_string(&one));
    text_clear(&one);
}
