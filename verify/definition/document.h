/* The `key = value` lines of an approximation, from a file or from flags, before they have a
 * meaning. */
#ifndef ULPSCOPE_DEFINITION_DOCUMENT_H
#define ULPSCOPE_DEFINITION_DOCUMENT_H

#include "base/util/text.h"

typedef enum { SECTION_TOP, SECTION_LET, SECTION_REQUIRE, SECTION_CLAIM, SECTION_COUNT } Section;

extern const char *const section_names[SECTION_COUNT];

typedef struct {
    Section section;
    char *key;    /* in lower case, except in [let] */
    char *value;  /* without comments or quotes; a continued line keeps its newline and indent */
    char *origin; /* the file or the flag */
    bool is_flag;
    bool is_included; /* its file is not the one that was given */
    int line;
    int key_column;
    int value_column;
} Entry;

/* `Document document = {0}` is empty. */
typedef struct {
    Entry *entries;
    size_t count;
    struct Variant *variants;
    size_t variant_count;
} Document;

/* A section [variant NAME]. Its entries go over those of its document. */
typedef struct Variant {
    char *name;
    Document document;
} Variant;

void document_clear(Document *document);

/* Adds the entries in the bytes of a file. */
bool document_read(Document *document, const char *path, const Text *bytes, Error *error);

/* Adds the value of a flag. With a NULL key, the value is `key = value`. It replaces an entry of
 * a file. */
bool document_add_flag(Document *document, Section section, const char *flag, const char *key,
                       const char *value, Error *error);

/* Adds a copy as it is. A key that is there already is an error, unless it has another part. */
bool document_add(Document *document, const Entry *entry, Error *error);

/* Returns the entry that another would replace, or NULL. */
const Entry *document_find_twin(const Document *document, const Entry *entry);
void document_remove(Document *document, const Entry *entry);

/* Returns NULL if there is none of that name. */
Variant *document_find_variant(const Document *document, const char *name);
Variant *document_add_variant(Document *document, const char *name);

const Entry *document_find(const Document *document, Section section, const char *key);

/* Whether its `arithmetic` is int32 or int64, which gives the language more operators. */
bool names_integer_arithmetic(const Document *document);
/* In the value of a requirement or a claim, the word `on` and what follows it; or else "". */
const char *entry_part(const Document *document, const Entry *entry);

/* The value on one line, with single spaces. The caller frees it. */
char *entry_text(const Entry *entry);

#define AT_KEY ((size_t)-1)

/* Sets "file:line:column: message", and below it the line with a mark. The offset is into the
 * value, or AT_KEY. */
void entry_error(Error *error, const Entry *entry, size_t offset, const char *format, ...)
    PRINTF_LIKE(4);

#define FAIL_AT(error, entry, ...) (entry_error(error, entry, __VA_ARGS__), false)

#endif
