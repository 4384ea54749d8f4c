#include "definition/lexer.h"

#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "definition/literal.h"

#include <ctype.h>
#include <string.h>

void lexer_init(Lexer *lexer, const Document *document, const Entry *entry, Error *error) {
    *lexer = (Lexer){.document = document, .entry = entry, .error = error};
    mpq_init(lexer->number);
    lexer_advance(lexer);
}

void lexer_clear(Lexer *lexer) {
    mpq_clear(lexer->number);
}

static size_t space_length(const char *text) {
    uint32_t character = 0;
    const size_t length = utf8_read(text, &character);
    if (starts_with(text, "/*") && strstr(text + 2, "*/") != NULL)
        return (size_t)(strstr(text + 2, "*/") - text) + 2;
    const bool is_space = character < 0x80
                              ? isspace((int)character) || starts_with(text, "\\\n")
                              : character == 0xa0 || character == 0x202f || character == 0xfeff ||
                                    (character >= 0x2000 && character <= 0x200b);
    return is_space ? length : 0;
}

static size_t take(Lexer *lexer, int kind, size_t length) {
    lexer->kind = kind;
    return length;
}

static size_t read_number(Lexer *lexer, const char *text) {
    const Literal literal = read_literal(
        lexer->number, text, starts_with_hex(text) && names_integer_arithmetic(lexer->document));
    const char letter[] = {literal.letter, '\0'};
    if (literal.problem != NULL)
        entry_error(lexer->error, lexer->entry, lexer->start, "%s", literal.problem);
    else if (literal.letter != 0 && document_find(lexer->document, SECTION_LET, letter) != NULL)
        entry_error(lexer->error, lexer->entry, lexer->start,
                    "'%.*s' is ambiguous, because '%s' is also a [let] name; "
                    "write '*' for a product, or the number in another way",
                    (int)literal.length, text, letter);
    else
        return take(lexer, TOKEN_NUMBER, literal.length);
    return take(lexer, TOKEN_BAD, 0);
}

static size_t read_name(Lexer *lexer, const char *text) {
    const size_t prefix = starts_with(text, "std::") ? strlen("std::") : 0;
    size_t length = 0;
    while (isalnum((unsigned char)text[prefix + length]) || text[prefix + length] == '_')
        length++;
    if (length > MAX_NAME_LENGTH) {
        entry_error(lexer->error, lexer->entry, lexer->start,
                    "the name is longer than the limit of %d characters", MAX_NAME_LENGTH);
        return take(lexer, TOKEN_BAD, 0);
    }
    snprintf(lexer->name, sizeof lexer->name, "%.*s", (int)length, text + prefix);
    return take(lexer, TOKEN_NAME, prefix + length);
}

static const char *advice_on(char character) {
    return character == '|'   ? "; write abs(x) for |x|, and || for 'or'"
           : character == '&' ? "; write && for 'and'"
           : character == '=' ? "; write == to compare"
           : character == '%' ? "; write a - b*trunc(a/b) for a remainder"
                              : "";
}

static size_t read_symbol(Lexer *lexer, const char *text) {
    static const struct {
        const char *spelling;
        int kind;
        const char *name;
    } symbols[] = {{"**", '^', ""},
                   {"..", TOKEN_DOTS, ""},
                   {"<=", TOKEN_AT_MOST, ""},
                   {"\u2264", TOKEN_AT_MOST, ""},
                   {">=", TOKEN_AT_LEAST, ""},
                   {"\u2265", TOKEN_AT_LEAST, ""},
                   {"==", TOKEN_EQUAL, ""},
                   {"!=", TOKEN_UNEQUAL, ""},
                   {"\u2260", TOKEN_UNEQUAL, ""},
                   {"<<", TOKEN_SHIFT_LEFT, ""},
                   {">>", TOKEN_SHIFT_RIGHT, ""},
                   {"&&", TOKEN_AND, ""},
                   {"||", TOKEN_OR, ""},
                   {"\u2026", TOKEN_DOTS, ""},
                   {"\u00F7", '/', ""},
                   {"\u2215", '/', ""},
                   {"\u03C0", TOKEN_NAME, "pi"},
                   {"\U0001D70B", TOKEN_NAME, "pi"},
                   {"\U0001D465", TOKEN_NAME, "x"},
                   {"\u221E", TOKEN_NAME, "inf"},
                   {"\u221A", TOKEN_NAME, "sqrt"}};
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        if (starts_with(text, symbols[i].spelling)) {
            snprintf(lexer->name, sizeof lexer->name, "%s", symbols[i].name);
            return take(lexer, symbols[i].kind, strlen(symbols[i].spelling));
        }
    }
    if (minus_length(text) > 0)
        return take(lexer, '-', minus_length(text));
    if (times_length(text) > 0)
        return take(lexer, '*', times_length(text));
    if (strchr("+*/^()[]{},;:?!<>", *text) != NULL ||
        (strchr("&|~", *text) != NULL && names_integer_arithmetic(lexer->document)))
        return take(lexer, *text, 1);
    long exponent;
    const size_t length = read_superscript(&exponent, text);
    mpq_set_si(lexer->number, exponent, 1);
    if (length > 0)
        return take(lexer, TOKEN_SUPERSCRIPT, length);
    uint32_t character;
    const size_t bytes = utf8_read(text, &character);
    if (character < ' ' || character == 0x7f || bytes == 0)
        entry_error(lexer->error, lexer->entry, lexer->start, "unexpected byte 0x%02x",
                    (unsigned char)*text);
    else
        entry_error(lexer->error, lexer->entry, lexer->start, "unexpected character '%.*s'%s",
                    (int)bytes, text, advice_on(*text));
    return take(lexer, TOKEN_BAD, 0);
}

void lexer_advance(Lexer *lexer) {
    if (lexer->kind == TOKEN_BAD)
        return;
    const char *value = lexer->entry->value;
    lexer->start = lexer->end;
    for (size_t space; (space = space_length(value + lexer->start)) > 0;)
        lexer->start += space;
    lexer->follows_space = lexer->start > lexer->end;
    const char *text = value + lexer->start;
    size_t length;
    if (*text == '\0')
        length = take(lexer, TOKEN_END, 0);
    else if (starts_literal(text))
        length = read_number(lexer, text);
    else if (isalpha((unsigned char)*text) || *text == '_')
        length = read_name(lexer, text);
    else
        length = read_symbol(lexer, text);
    lexer->end = lexer->start + length;
}

bool lexer_accept(Lexer *lexer, int kind) {
    if (lexer->kind != kind)
        return false;
    lexer_advance(lexer);
    return true;
}

bool lexer_at_tight_comma(const Lexer *lexer) {
    const char *comma = lexer->entry->value + lexer->start;
    return lexer->kind == ',' && lexer->start > 0 && isdigit((unsigned char)comma[-1]) &&
           isdigit((unsigned char)comma[1]);
}

void lexer_complain(const Lexer *lexer, const char *expected) {
    const int length = (int)(lexer->end - lexer->start);
    if (lexer_at_tight_comma(lexer))
        entry_error(lexer->error, lexer->entry, lexer->start,
                    "this looks like a decimal comma; write a decimal point");
    else if (lexer->kind == TOKEN_END)
        entry_error(lexer->error, lexer->entry, lexer->start,
                    "expected %s, but the value ends here", expected);
    else if (lexer->kind != TOKEN_BAD)
        entry_error(lexer->error, lexer->entry, lexer->start, "expected %s, not '%.*s'", expected,
                    length < 40 ? length : 40, lexer->entry->value + lexer->start);
}

bool lexer_finish(Lexer *lexer) {
    if (!lexer_at_tight_comma(lexer) && !lexer_accept(lexer, ';'))
        lexer_accept(lexer, ',');
    if (lexer->kind != TOKEN_END)
        lexer_complain(lexer, "an operator or the end");
    return lexer->kind == TOKEN_END;
}

char *bare_expression(const char *text) {
    Document document = {0};
    Error ignored;
    Text bare = {0};
    size_t length = 0;
    if (document_add_flag(&document, SECTION_TOP, "", "value", text, &ignored)) {
        Lexer lexer;
        for (lexer_init(&lexer, &document, document.entries, &ignored);
             lexer.kind != TOKEN_END && lexer.kind != TOKEN_BAD; lexer_advance(&lexer)) {
            text_append(&bare, lexer.follows_space && bare.length > 0 ? " " : "");
            text_append_bytes(&bare, document.entries->value + lexer.start,
                              lexer.end - lexer.start);
            length = lexer.kind == ';' || lexer.kind == ',' ? length : bare.length;
        }
        lexer_clear(&lexer);
    }
    char *cut = copy_substring(text_string(&bare), length);
    text_clear(&bare);
    document_clear(&document);
    return cut;
}
