#include "evaluation/process/executable.h"

#include "base/system/file.h"
#include "base/system/platform.h"
#include "base/system/scratch.h"
#include "base/util/hash.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool place_in_memory(Executable *executable, const Text *bytes) {
    const int file = platform_memory_file();
    if (file < 0)
        return false;
    char *path = platform_program_path(file);
    if (path == NULL || write(file, bytes->data, bytes->length) != (ssize_t)bytes->length) {
        free(path);
        close(file);
        return false;
    }
    executable->memory_file = file;
    executable->path = path;
    return true;
}

static bool place_on_disk(Executable *executable, const Text *bytes, Error *error) {
    executable->scratch = scratch_create(error);
    if (executable->scratch == NULL)
        return false;
    char *path = path_join(executable->scratch, "program");
    const bool is_good =
        file_write(path, bytes, error) &&
        ((chmod(path, S_IRWXU) == 0 && access(path, X_OK) == 0) ||
         FAIL(error,
              "programs cannot be run from %s, which is probably mounted noexec; set TMPDIR to "
              "another folder",
              executable->scratch));
    if (is_good)
        executable->path = path;
    else
        free(path);
    return is_good;
}

bool executable_init(Executable *executable, const Text *bytes, bool needs_name, Error *error) {
    *executable =
        (Executable){.memory_file = -1, .hash = hash_bytes(0, bytes->data, bytes->length)};
    return (!needs_name && place_in_memory(executable, bytes)) ||
           place_on_disk(executable, bytes, error);
}

void executable_clear(Executable *executable) {
    if (executable->path != NULL && executable->memory_file >= 0)
        close(executable->memory_file);
    scratch_remove(executable->scratch);
    free(executable->path);
    *executable = (Executable){0};
}
