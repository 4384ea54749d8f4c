/* The files that the code under test is made of. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_CODE_FILES_H
#define ULPSCOPE_EVALUATION_COMPILE_CODE_FILES_H

#include "base/util/list.h"
#include "definition/spec.h"

/* Adds each file that the preprocessor read for this text, except the system's headers. Relative
 * names are taken from the folder. */
void list_included_files(const char *preprocessed, const char *folder, List *paths);

/* Continues a hash with the tokens of C text, so that comments and layout do not count. */
uint64_t hash_tokens(uint64_t hash, const char *text);

/* A hash of the sources' tokens, the linked files' bytes, and the keys that say how the code is
 * built and called. Comments, layout, the names of sources and the system's headers do not count,
 * so it is the same on every machine. It is never 0. */
uint64_t hash_code(const Spec *spec, const List *sources, const List *linked);

#endif
