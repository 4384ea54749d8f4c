#include "base/system/scratch.h"

#include "base/system/cleanup.h"
#include "base/system/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *scratch_create(Error *error) {
    if (!cleanup_start(error))
        return NULL;
    const char *parent = getenv("TMPDIR");
    if (parent == NULL || parent[0] != '/')
        parent = "/tmp";
    char *folder = path_join(parent, "ulpscope-XXXXXX");
    if (mkdtemp(folder) == NULL) {
        error_set(error, "cannot create a temporary folder in %s: %s; TMPDIR can name another",
                  parent, strerror(errno));
        free(folder);
        return NULL;
    }
    cleanup_watch_folder(folder);
    return folder;
}

void scratch_remove(char *folder) {
    if (folder != NULL && folder_remove(folder))
        cleanup_forget_folder(folder);
    free(folder);
}
