#include "definition/source_kind.h"

#include <string.h>

#define KEYS_OF_FUNCTION "source symbol call signature operations compiler tail"

/* The keys are those from `formula` on that the kind takes. */
static const struct {
    const char *name;
    const char *endings;
    const char *keys;
} kinds[SOURCE_KINDS] = {
    [SOURCE_FORMULA] = {"'formula'", "", "formula"},
    [SOURCE_C] = {"'source' or 'library'", "",
                  KEYS_OF_FUNCTION " library output cflags link setup emulator neighbours"},
    [SOURCE_RUST] = {"a source in Rust", ".rs", KEYS_OF_FUNCTION " cflags neighbours"},
    [SOURCE_PYTHON] = {"a source in Python", ".py", KEYS_OF_FUNCTION " processes"},
    [SOURCE_JAVASCRIPT] = {"a source in JavaScript", ".js .mjs .cjs",
                           KEYS_OF_FUNCTION " processes"},
    [SOURCE_WASM] = {"a source in WebAssembly", ".wasm", KEYS_OF_FUNCTION " processes"},
    [SOURCE_COMMAND] = {"'command'", "", "command processes operations tail"},
    [SOURCE_RESULTS] = {"'results'", "", "results columns notation operations"}};

static SourceKind kind_of_source(const Entry *source) {
    const char *ending = source != NULL ? strrchr(source->value, '.') : NULL;
    for (SourceKind kind = 0; kind < SOURCE_KINDS && ending != NULL; kind++)
        if (is_one_of(ending, kinds[kind].endings))
            return kind;
    return SOURCE_C;
}

SourceKind source_kind_of(const Document *document) {
    if (key_entry(document, KEY_FORMULA) != NULL)
        return SOURCE_FORMULA;
    if (key_entry(document, KEY_COMMAND) != NULL)
        return SOURCE_COMMAND;
    if (key_entry(document, KEY_RESULTS) != NULL)
        return SOURCE_RESULTS;
    return kind_of_source(key_entry(document, KEY_SOURCE));
}

const char *source_kind_name(SourceKind kind) {
    return kinds[kind].name;
}

static bool takes_key(SourceKind kind, Key key) {
    return key < KEY_FORMULA || is_one_of(key_names[key], kinds[kind].keys);
}

bool key_replaces(Key fresh, Key old, const Entry *source) {
    const bool is_of_formula = old == KEY_FORMULA || old == KEY_ARITHMETIC;
    const bool is_from_elsewhere =
        old > KEY_FORMULA && !takes_key(SOURCE_C, old) && !takes_key(kind_of_source(source), old);
    switch (fresh) {
    case KEY_FORMULA:
        return !takes_key(SOURCE_FORMULA, old);
    case KEY_SYMBOL:
    case KEY_CALL:
        return old == KEY_SYMBOL || old == KEY_CALL || is_of_formula || is_from_elsewhere;
    case KEY_COMMAND:
        return is_of_formula || !takes_key(SOURCE_COMMAND, old);
    case KEY_RESULTS:
        return is_of_formula || !takes_key(SOURCE_RESULTS, old);
    default:
        return false;
    }
}

bool check_keys_of_kind(const Document *document, SourceKind kind, Error *error) {
    for (Key key = KEY_FORMULA; key < KEY_COUNT; key++)
        if (key_entry(document, key) != NULL && !takes_key(kind, key))
            return FAIL_AT(error, key_entry(document, key), AT_KEY, "'%s' cannot be used with %s",
                           key_names[key], kinds[kind].name);
    return true;
}

bool adapt_signature(const Document *document, SourceKind kind, Signature *signature,
                     Error *error) {
    const Entry *entry = key_entry(document, KEY_SIGNATURE);
    if (entry == NULL && (kind == SOURCE_PYTHON || kind == SOURCE_COMMAND))
        *signature = signature_of_arrays(*signature);
    const bool is_scalar = signature->kind == CALL_VALUE && signature->lanes == 1;
    return entry == NULL || kind == SOURCE_C || is_scalar || signature_takes_array(signature) ||
           FAIL_AT(error, entry, 0, "for %s, 'signature' is scalar, array or inplace",
                   kinds[kind].name);
}
