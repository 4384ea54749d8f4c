/* The file that all others include: where the code is, how to build it, and what the flags add. */
#ifndef ULPSCOPE_TOOLS_INIT_SHARED_KEYS_H
#define ULPSCOPE_TOOLS_INIT_SHARED_KEYS_H

#include "definition/spec.h"

/* False if a file cannot hold the value. */
bool write_key(Text *lines, const char *key, const char *value, Error *error);

/* Writes them for a file in this folder, from a Spec whose paths are relative to here, and from the
 * flags that were given. */
bool write_shared_keys(Text *lines, const Spec *code, const Document *flags, const char *folder,
                       Error *error);

/* Returns a name for the file, after the header's. One that is there already is taken only if it
 * has all the lines, so it may have more. The caller frees it. */
char *name_shared_file(const char *folder, const char *header, const char *lines, bool *is_there);

/* The file beside a header that has its name and defines its functions, or NULL. The caller frees
 * it. */
char *source_beside(const char *header);

#endif
