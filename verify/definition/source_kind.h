/* Where the results of an approximation come from, and which keys go with that. */
#ifndef ULPSCOPE_DEFINITION_SOURCE_KIND_H
#define ULPSCOPE_DEFINITION_SOURCE_KIND_H

#include "definition/keys.h"
#include "definition/signature.h"

typedef enum {
    SOURCE_FORMULA,
    SOURCE_C, /* or C++, or a library */
    SOURCE_RUST,
    SOURCE_PYTHON,
    SOURCE_JAVASCRIPT,
    SOURCE_WASM,
    SOURCE_COMMAND,
    SOURCE_RESULTS,
    SOURCE_KINDS
} SourceKind;

SourceKind source_kind_of(const Document *document);

/* Returns "'formula'", "a source in Python" and the like. */
const char *source_kind_name(SourceKind kind);

/* Whether an interpreter runs it, through one of evaluation/adapters/. */
static inline bool is_interpreted(SourceKind kind) {
    return kind == SOURCE_PYTHON || kind == SOURCE_JAVASCRIPT || kind == SOURCE_WASM;
}

/* Whether the harness runs it, which alone can set the processor's mode and read its flags. */
static inline bool is_compiled(SourceKind kind) {
    return kind == SOURCE_C || kind == SOURCE_RUST;
}

/* Whether a key makes an earlier one void, by naming another approximation. `source` is the line
 * that will then hold, or NULL. */
bool key_replaces(Key fresh, Key old, const Entry *source);

/* Fails at the first key that does not go with the kind. */
bool check_keys_of_kind(const Document *document, SourceKind kind, Error *error);

/* Sets the default signature of the kind, and refuses one that it cannot have. */
bool adapt_signature(const Document *document, SourceKind kind, Signature *signature, Error *error);

#endif
