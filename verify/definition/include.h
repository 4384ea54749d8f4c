/* Reads a file together with those that it includes, and lays documents over each other. */
#ifndef ULPSCOPE_DEFINITION_INCLUDE_H
#define ULPSCOPE_DEFINITION_INCLUDE_H

#include "definition/keys.h"

/* Adds the entries of `top`, but not its variants. Each replaces its twin, and one without a value
 * only removes that. Another way to name the approximation replaces the old way: `formula` and the
 * keys of code, or `symbol` and `call`. */
bool document_overlay(Document *document, const Document *top, Error *error);

/* A flag replaces the line of its key. --command and --results also replace the approximation. */
bool document_overlay_flags(Document *document, const Document *flags, Error *error);

/* Reads a file into an empty document, after all that it includes. The path is NULL if there are
 * only flags. Of the flags, which may be NULL, it takes only `include`. The real path of each
 * included file is added to the list, unless that is NULL. */
bool document_load(Document *document, const char *path, const Document *flags, List *included,
                   Error *error);

#endif
