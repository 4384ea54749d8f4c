/* An approximation file as JSON, so that a baseline or a shard says what it was made from. */
#ifndef ULPSCOPE_STORE_DEFINITION_H
#define ULPSCOPE_STORE_DEFINITION_H

#include "definition/spec.h"
#include "store/json.h"

json_t *definition_to_json(const Spec *spec);

/* Reads the "name" and "definition" of a document. Call spec_clear whatever the outcome. */
bool spec_from_json(Spec *spec, const json_t *document, const char *path, Error *error);

#endif
