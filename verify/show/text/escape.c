#include "show/text/escape.h"

#include "base/util/hash.h"
#include "base/util/unicode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Appends the replacement of an ASCII character and is true, or is false to keep it. */
typedef bool Replacer(Text *text, char character);

static void escape(Text *text, const char *string, Replacer *replace) {
    char *valid = utf8_repair(string);
    for (const char *next = valid; *next != '\0';) {
        uint32_t character;
        const size_t length = utf8_read(next, &character);
        const bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0) ||
                                character == 0xfffe || character == 0xffff;
        if (length > 1 || replace == NULL || !replace(text, *next))
            text_append_bytes(text, is_control ? " " : next, is_control ? 1 : length);
        next += length;
    }
    free(valid);
}

void escape_terminal(Text *text, const char *string) {
    escape(text, string, NULL);
}

/* A runner also obeys a line that starts with "::", after any kind of blank. */
void escape_log(Text *text, const char *lines) {
    bool is_at_start = true;
    for (const char *next = lines; *next != '\0'; next++) {
        if (is_at_start && starts_with(next, "::"))
            text_append(text, "| ");
        text_append_char(text, *next);
        if (starts_with_log_command(next))
            text_append_char(text, ' ');
        is_at_start =
            *next == '\n' || (is_at_start && (*next == ' ' || (unsigned char)*next > 0x7f));
    }
}

static bool replace_for_xml(Text *text, char character) {
    if (character == '<' || character == '>' || character == '&')
        text_append(text, character == '<' ? "&lt;" : character == '>' ? "&gt;" : "&amp;");
    else if (character == '"' || character == '\'' || character == '\n')
        text_printf(text, "&#%d;", character);
    else
        return false;
    return true;
}

void escape_xml(Text *text, const char *string) {
    escape(text, string, replace_for_xml);
}

static bool replace_for_markdown(Text *text, char character) {
    if (strchr("<>&", character) != NULL)
        return replace_for_xml(text, character);
    if (strchr("\\`*_[]|#~$", character) == NULL)
        return false;
    text_printf(text, "\\%c", character);
    return true;
}

void escape_markdown(Text *text, const char *string) {
    escape(text, string, replace_for_markdown);
}

static bool replace_for_csv(Text *text, char character) {
    if (character == '"')
        text_append(text, "\"\"");
    return character == '"';
}

void escape_csv(Text *text, const char *string) {
    const char first = string[strspn(string, " \t\r\n")];
    text_append(text, first != '\0' && strchr("=+-@", first) != NULL ? "\"'" : "\"");
    escape(text, string, replace_for_csv);
    text_append(text, "\"");
}

/* Octal escapes in double quotes: gnuplot expands them after it has looked for commands and macros.
 */
static bool replace_for_gnuplot(Text *text, char character) {
    /* Its SVG terminal leaves > as it is, and XML forbids "]]>". */
    if (character == '>' && ends_with(text_string(text), "]]"))
        text_append(text, "\u2060");
    if (strchr("\"'`@\\#;$", character) == NULL)
        return false;
    /* Its terminals would still expand &#x41; and \U+0041, so an invisible joiner breaks those up.
     */
    text_printf(text, "%s\\%03o%s", character == '#' ? "\u2060" : "", character,
                character == '\\' ? "\u2060" : "");
    return true;
}

void escape_gnuplot(Text *text, const char *string) {
    text_append(text, "\"");
    escape(text, string, replace_for_gnuplot);
    text_append(text, "\"");
}

void escape_shell(Text *text, const char *string) {
    bool is_plain = string[0] != '\0';
    bool has_control = false;
    for (const char *next = string; *next != '\0'; next++) {
        is_plain &= isalnum((unsigned char)*next) || strchr("@_-+./,:=", *next) != NULL;
        has_control |= iscntrl((unsigned char)*next) != 0;
    }
    text_append(text, is_plain ? "" : has_control ? "$'" : "'");
    for (const char *next = string; *next != '\0'; next++) {
        if (has_control && (iscntrl((unsigned char)*next) || *next == '\'' || *next == '\\'))
            text_printf(text, "\\%03o", *next);
        else
            text_append_bytes(text, *next == '\'' ? "'\\''" : next, *next == '\'' ? 4 : 1);
        if (starts_with_log_command(next))
            text_append(text, has_control ? "'$'" : "''");
    }
    text_append(text, is_plain ? "" : "'");
}

static bool replace_for_message(Text *text, char character) {
    if (strchr("%\r\n", character) == NULL)
        return false;
    text_printf(text, "%%%02X", character);
    return true;
}

static bool replace_for_property(Text *text, char character) {
    if (character != ':' && character != ',')
        return replace_for_message(text, character);
    text_printf(text, "%%%02X", character);
    return true;
}

void escape_annotation(Text *text, const char *string, bool is_property) {
    Text safe = {0};
    for (const char *next = string; *next != '\0'; next++)
        text_printf(&safe, "%c%s", *next, starts_with_log_command(next) ? " " : "");
    escape(text, text_string(&safe), is_property ? replace_for_property : replace_for_message);
    text_clear(&safe);
}

char *safe_name(const char *name) {
    enum { LONGEST = 100 };
    Text safe = {0};
    for (const char *next = name; *next != '\0' && safe.length < LONGEST; next++)
        text_append_char(
            &safe,
            (char)(isalnum((unsigned char)*next) || (*next == '-' && next > name) ? *next : '_'));
    if (strcmp(text_string(&safe), name) != 0)
        text_printf(&safe, "-%08x", (unsigned)hash_bytes(0, name, strlen(name)));
    return text_release(&safe);
}
