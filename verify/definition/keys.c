#include "definition/keys.h"

#include "base/system/file.h"
#include "base/util/memory.h"

#include <string.h>
#include <strings.h>

const char *const key_names[KEY_COUNT] = {
    "include",    "title",    "origin",     "reference", "interval",   "interval_y", "except",
    "effort",     "inputs",   "gate",       "type",      "input_type", "type_y",     "result_type",
    "arithmetic", "rounding", "subnormals", "overflow",  "formula",    "source",     "library",
    "symbol",     "call",     "signature",  "output",    "cflags",     "operations", "link",
    "setup",      "compiler", "emulator",   "tail",      "neighbours", "command",    "processes",
    "results",    "columns",  "notation"};

Key key_named(const char *name) {
    Key key = 0;
    while (key < KEY_COUNT && strcmp(name, key_names[key]) != 0)
        key++;
    return key;
}

void split_value(const char *value, const char *folder, List *words) {
    char *path = path_join(folder, value);
    if (strpbrk(value, " '\"") != NULL && file_exists(path))
        list_add(words, value);
    else
        list_add_split(words, value);
    free(path);
}

int read_switch(const char *text) {
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(text, words[i]) == 0)
            return (int)(i % 2);
    return -1;
}

static bool lacks(const Document *document, Key key) {
    return key_entry(document, key) == NULL;
}

const char *missing_key(const Document *document) {
    if (lacks(document, KEY_REFERENCE))
        return "'reference', the function to compare with, such as sin(x)";
    if (lacks(document, KEY_INTERVAL))
        return "'interval', such as [0, pi/2] or all";
    if (!lacks(document, KEY_FORMULA) || !lacks(document, KEY_COMMAND) ||
        !lacks(document, KEY_RESULTS))
        return NULL;
    if (lacks(document, KEY_SOURCE) && lacks(document, KEY_LIBRARY))
        return "'formula', 'source', 'library', 'command' or 'results', the approximation itself";
    return lacks(document, KEY_SYMBOL) && lacks(document, KEY_CALL)
               ? "'symbol', the name of the function"
               : NULL;
}
