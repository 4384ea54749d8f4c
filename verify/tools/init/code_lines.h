/* The lines of an approximation file that say where the code is, and how to build it. */
#ifndef ULPSCOPE_TOOLS_INIT_CODE_LINES_H
#define ULPSCOPE_TOOLS_INIT_CODE_LINES_H

#include "definition/spec.h"

/* For a file in this folder, from a Spec of flags whose paths are relative to here. False if one
 * cannot be written in a file. */
bool write_code_lines(Text *lines, const Spec *flags, const char *folder, Error *error);

/* The file beside a header that has its name and defines its functions, or NULL. The caller frees
 * it. */
char *source_beside(const char *header);

#endif
