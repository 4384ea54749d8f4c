/* Lists the functions of a shared library, an archive or an object, with nm. */
#ifndef ULPSCOPE_TOOLS_INIT_LIBRARY_H
#define ULPSCOPE_TOOLS_INIT_LIBRARY_H

#include "base/util/error.h"
#include "tools/init/found.h"

/* The name may be one that the system searches for, such as libm.so.6. */
bool survey_library(const char *name, FoundList *found, Error *error);

/* If it is a script for the linker, as libm.so is, returns the first library that it names; or else
 * NULL. The caller frees it. */
char *library_in_script(const char *name);

#endif
