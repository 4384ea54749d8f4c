/* An approximation file as JSON, so that a baseline or a shard says what it was made from. */
#ifndef ULPSCOPE_STORE_DEFINITION_H
#define ULPSCOPE_STORE_DEFINITION_H

#include "definition/spec.h"
#include "store/json.h"

json_t *definition_to_json(const Spec *spec);

/* The body's figures stand in the document itself. Returns NULL for a part that it lacks. */
json_t *part_of_document(const json_t *document, CallStyle style);

/* Marks a verdict of the whole that is that of another part than the body. */
static inline const char *key_of_deciding_part(CallStyle style) {
    return style == STYLE_TAIL ? "in_tail" : "in_neighbours";
}

/* Reads the "name" and "definition" of a document. Call spec_clear whatever the outcome. */
bool spec_from_json(Spec *spec, const json_t *document, const char *path, Error *error);

#endif
