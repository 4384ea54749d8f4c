/* Finds the functions that a preprocessed source defines. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_DEFINITIONS_H
#define ULPSCOPE_EVALUATION_COMPILE_DEFINITIONS_H

#include "base/util/list.h"

/* Adds the global ones, outside the system's headers, that a compiler could take for a builtin. */
void list_builtin_namesakes(const char *preprocessed, bool is_cpp, List *names);

/* The file that defines a function of this name, in any namespace; NULL unless there is just one.
 * The caller frees it. */
char *file_that_defines(const char *preprocessed, const char *name);

#endif
