/* A program's bytes, put where they can be run. */
#ifndef ULPSCOPE_EVALUATION_PROCESS_EXECUTABLE_H
#define ULPSCOPE_EVALUATION_PROCESS_EXECUTABLE_H

#include "base/util/text.h"

#include <stdint.h>

/* `Executable executable = {0}` is empty. */
typedef struct {
    char *path;
    int memory_file; /* -1 if it is a file in the scratch folder */
    char *scratch;
    uint64_t hash;
} Executable;

/* In memory if it can be, unless another program must read it by name. Call executable_clear
 * whatever the outcome. */
bool executable_init(Executable *executable, const Text *bytes, bool needs_name, Error *error);
void executable_clear(Executable *executable);

#endif
