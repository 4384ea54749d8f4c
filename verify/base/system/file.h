/* Whole files, and their names. Returned strings are the caller's to free. */
#ifndef ULPSCOPE_BASE_SYSTEM_FILE_H
#define ULPSCOPE_BASE_SYSTEM_FILE_H

#include "base/util/list.h"
#include "base/util/text.h"

/* Appends the file to `contents`. A file of more than `limit` bytes is refused. */
bool file_read(const char *path, size_t limit, Text *contents, Error *error);

/* Replaces the file by rename, so that it is always whole: old or new. A file that already has
 * these contents is left alone. */
bool file_write(const char *path, const Text *contents, Error *error);

/* Marks a file as an input of this run, which file_write then refuses to replace. Call it while
 * there is only one thread. */
void file_protect(const char *path);
void files_protect(const List *paths);

/* Takes the mark off a file that this run has both written and read. */
void file_unprotect(const char *path);

bool file_exists(const char *path);
bool file_is_regular(const char *path);
bool is_same_file(const char *a, const char *b);

/* Creates the folder and its parents. */
bool folder_create(const char *path, Error *error);

/* Adds the names in a folder, sorted, but for . and .. */
bool folder_list(const char *path, List *names);

/* Removes the folder and all that is in it, and follows no link. True if it is gone. */
bool folder_remove(const char *path);

/* `name` if it is absolute, else folder/name. */
char *path_join(const char *folder, const char *name);

/* The same without a leading "./", for a path that is shown. */
char *path_in(const char *folder, const char *name);
char *path_folder(const char *path);

/* The path of a file from a folder; both exist. Absolute, if they share only the root. */
char *path_from(const char *folder, const char *path);

/* The name without folder or extension. */
char *path_stem(const char *path);

#endif
