/* The keys that stand above the first section. */
#ifndef ULPSCOPE_DEFINITION_KEYS_H
#define ULPSCOPE_DEFINITION_KEYS_H

#include "base/util/list.h"
#include "definition/document.h"

typedef enum {
    KEY_INCLUDE,
    KEY_TITLE,
    KEY_ORIGIN,
    KEY_REFERENCE,
    KEY_INTERVAL,
    KEY_INTERVAL_Y,
    KEY_EXCEPT,
    KEY_EFFORT,
    KEY_INPUTS,
    KEY_GATE,
    KEY_TYPE,
    KEY_INPUT_TYPE,
    KEY_TYPE_Y,
    KEY_RESULT_TYPE,
    KEY_ARITHMETIC,
    KEY_ROUNDING,
    KEY_SUBNORMALS,
    KEY_OVERFLOW,
    KEY_FORMULA, /* Which of those from here on go together is up to source_kind.c. */
    KEY_SOURCE,
    KEY_LIBRARY,
    KEY_SYMBOL,
    KEY_CALL,
    KEY_SIGNATURE,
    KEY_OUTPUT,
    KEY_CFLAGS,
    KEY_OPERATIONS,
    KEY_LINK,
    KEY_SETUP,
    KEY_COMPILER,
    KEY_EMULATOR,
    KEY_TAIL,
    KEY_NEIGHBOURS,
    KEY_COMMAND,
    KEY_PROCESSES,
    KEY_RESULTS,
    KEY_COLUMNS,
    KEY_NOTATION,
    KEY_COUNT
} Key;

extern const char *const key_names[KEY_COUNT];

/* Returns KEY_COUNT if there is no such key. */
Key key_named(const char *name);

static inline const Entry *key_entry(const Document *document, Key key) {
    return document_find(document, SECTION_TOP, key_names[key]);
}

/* Adds the words of a value, split as a shell would. The reader drops quotes around a whole value,
 * so one that is the name of a file in the folder stays one word. */
void split_value(const char *value, const char *folder, List *words);

/* Returns 1 for yes and its like, 0 for no, and -1 for any other text. */
int read_switch(const char *text);

/* Describes the first key that an approximation needs and the document lacks, or returns NULL. */
const char *missing_key(const Document *document);

#endif
