/* The keys that choose the types and the floating-point mode. */
#ifndef ULPSCOPE_DEFINITION_TYPE_KEYS_H
#define ULPSCOPE_DEFINITION_TYPE_KEYS_H

#include "base/number/numerics.h"
#include "definition/document.h"

extern const char *const rounding_names[ROUNDING_COUNT];

bool parse_numerics(const Document *document, Numerics *numerics, Error *error);

/* Returns the entry of a type's key, or else the one that stands for it; NULL if there is none. */
const Entry *type_entry(const Document *document, const char *key);

#endif
