/* Temporary folders, which are removed however the program ends. */
#ifndef ULPSCOPE_BASE_SYSTEM_SCRATCH_H
#define ULPSCOPE_BASE_SYSTEM_SCRATCH_H

#include "base/util/error.h"

/* The absolute path of a new private folder; NULL on an error. */
char *scratch_create(Error *error);

/* Removes the folder and frees its path, which may be NULL. */
void scratch_remove(char *folder);

#endif
