#include "definition/document.h"

#include "base/util/memory.h"
#include "definition/limits.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

const char *const section_names[SECTION_COUNT] = {"", "let", "require", "claim"};

static void entry_clear(const Entry *entry) {
    free(entry->key);
    free(entry->value);
    free(entry->origin);
}

void document_clear(Document *document) {
    for (size_t i = 0; i < document->count; i++)
        entry_clear(&document->entries[i]);
    free(document->entries);
    for (size_t i = 0; i < document->variant_count; i++) {
        free(document->variants[i].name);
        document_clear(&document->variants[i].document);
    }
    free(document->variants);
    *document = (Document){0};
}

void document_remove(Document *document, const Entry *entry) {
    const size_t slot = (size_t)(entry - document->entries);
    entry_clear(entry);
    memmove(&document->entries[slot], &document->entries[slot + 1],
            (--document->count - slot) * sizeof(Entry));
}

Variant *document_find_variant(const Document *document, const char *name) {
    for (size_t i = 0; i < document->variant_count; i++)
        if (strcmp(document->variants[i].name, name) == 0)
            return &document->variants[i];
    return NULL;
}

Variant *document_add_variant(Document *document, const char *name) {
    document->variants = grow(document->variants, document->variant_count, sizeof(Variant));
    Variant *variant = &document->variants[document->variant_count++];
    *variant = (Variant){.name = copy_string(name)};
    return variant;
}

const Entry *document_find(const Document *document, Section section, const char *key) {
    for (size_t i = 0; i < document->count; i++)
        if (document->entries[i].section == section && strcmp(document->entries[i].key, key) == 0)
            return &document->entries[i];
    return NULL;
}

static bool is_in_name(char letter) {
    return isalnum((unsigned char)letter) || letter == '_';
}

const char *entry_part(const Document *document, const Entry *entry) {
    const char *value = entry->value;
    if (entry->section < SECTION_REQUIRE || document_find(document, SECTION_LET, "on") != NULL)
        return "";
    for (const char *word = value; (word = strstr(word, "on")) != NULL; word++)
        if (word > value && !is_in_name(word[-1]) && !is_in_name(word[2]))
            return word;
    return "";
}

static bool equal_but_for_spaces(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " \t\n");
        b += strspn(b, " \t\n");
        if (*a != *b || *a == '\0')
            return *a == *b;
    }
}

const Entry *document_find_twin(const Document *document, const Entry *entry) {
    for (size_t i = 0; i < document->count; i++) {
        const Entry *other = &document->entries[i];
        if (other->section == entry->section && strcmp(other->key, entry->key) == 0 &&
            equal_but_for_spaces(entry_part(document, other), entry_part(document, entry)))
            return other;
    }
    return NULL;
}

bool document_add(Document *document, const Entry *entry, Error *error) {
    const Entry *twin = document_find_twin(document, entry);
    if (twin != NULL && twin->is_flag)
        return FAIL_AT(error, entry, AT_KEY, "'%s' is given twice", entry->key);
    if (twin != NULL && !entry->is_flag)
        return FAIL_AT(error, entry, AT_KEY, "'%s' is given twice; the first is on line %d",
                       entry->key, twin->line);
    if (document->count == MAX_ENTRIES)
        return FAIL_AT(error, entry, AT_KEY, "more than the limit of %d keys", MAX_ENTRIES);
    const size_t slot = twin != NULL ? (size_t)(twin - document->entries) : document->count;
    if (twin != NULL)
        entry_clear(twin);
    else
        document->entries = grow(document->entries, document->count++, sizeof(Entry));
    Entry *copy = &document->entries[slot];
    *copy = *entry;
    copy->key = copy_string(entry->key);
    copy->value = copy_string(entry->value);
    copy->origin = copy_string(entry->origin);
    return true;
}

char *entry_text(const Entry *entry) {
    Text text = {0};
    for (const char *next = entry->value; *next != '\0'; next++) {
        if (!isspace((unsigned char)*next))
            text_append_char(&text, *next);
        else if (text.length > 0 && next[1] != '\0' && !isspace((unsigned char)next[1]))
            text_append_char(&text, ' ');
    }
    return text_release(&text);
}

/* Shows the neighbourhood of a place in a line, with a mark under it. */
static void append_excerpt(Text *message, const char *line, const char *place) {
    enum { REACH = 60 };
    const char *start = place - line > REACH ? place - REACH : line;
    while (((unsigned char)*start & 0xc0) == 0x80)
        start++;
    size_t length = strcspn(start, "\n");
    if (length > (size_t)2 * REACH)
        for (length = (size_t)2 * REACH; ((unsigned char)start[length] & 0xc0) == 0x80;)
            length--;
    text_append(message, "\n    ");
    for (size_t i = 0; i < length; i++)
        text_append_char(message, (char)(iscntrl((unsigned char)start[i]) ? ' ' : start[i]));
    text_append(message, "\n    ");
    text_repeat(message, " ", count_characters(start, (size_t)(place - start)));
    text_append(message, "^");
}

void entry_error(Error *error, const Entry *entry, size_t offset, const char *format, ...) {
    char cause[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (offset == AT_KEY) {
        error_set(error, "%s:%d:%d: %s", entry->origin, entry->line, entry->key_column, cause);
        return;
    }
    int line = entry->line;
    size_t line_start = 0;
    for (size_t i = 0; i < offset; i++) {
        if (entry->value[i] == '\n') {
            line++;
            line_start = i + 1;
        }
    }
    const size_t column = (line_start == 0 ? (size_t)entry->value_column : 1) +
                          count_characters(entry->value + line_start, offset - line_start);
    Text message = {0};
    text_printf(&message, "%s:%d:%zu: %s", entry->origin, line, column, cause);
    append_excerpt(&message, entry->value + line_start, entry->value + offset);
    error_set(error, "%s", text_string(&message));
    text_clear(&message);
}

bool names_integer_arithmetic(const Document *document) {
    const Entry *entry = document_find(document, SECTION_TOP, "arithmetic");
    return entry != NULL &&
           (strcasecmp(entry->value, "int32") == 0 || strcasecmp(entry->value, "int64") == 0);
}
