/* Lists the functions that a preprocessed source declares, outside the system's headers. */
#ifndef ULPSCOPE_TOOLS_INIT_HEADER_H
#define ULPSCOPE_TOOLS_INIT_HEADER_H

#include "tools/init/found.h"

/* A template is taken for float, and so is a macro. */
void survey_header(const char *path, const char *preprocessed, FoundList *found);

#endif
