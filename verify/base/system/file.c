#include "base/system/file.h"

#include "base/util/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_read(const char *path, size_t limit, Text *contents, Error *error) {
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return FAIL(error, "%s: cannot read: %s", path, strerror(errno));
    char block[16384];
    size_t total = 0;
    size_t length;
    while (total <= limit && (length = fread(block, 1, sizeof block, file)) > 0) {
        text_append_bytes(contents, block, length);
        total += length;
    }
    const int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause != 0)
        return FAIL(error, "%s: cannot read: %s", path, strerror(cause));
    if (total > limit)
        return FAIL(error, "%s: the file is larger than the limit of %zu KiB", path, limit / 1024);
    return true;
}

static List protected_paths;

void file_protect(const char *path) {
    char *real = realpath(path, NULL);
    if (real != NULL)
        list_add_once(&protected_paths, real);
    free(real);
}

void files_protect(const List *paths) {
    for (size_t i = 0; i < paths->count; i++)
        file_protect(paths->items[i]);
}

void file_unprotect(const char *path) {
    char *real = realpath(path, NULL);
    if (real != NULL)
        list_remove(&protected_paths, real);
    free(real);
}

static bool is_protected(const char *path) {
    char *real = realpath(path, NULL);
    const bool is_input = real != NULL && list_has(&protected_paths, real);
    free(real);
    return is_input;
}

static bool already_holds(const char *path, const Text *contents) {
    Text old = {0};
    Error ignored;
    const bool same = file_read(path, contents->length, &old, &ignored) &&
                      old.length == contents->length &&
                      memcmp(text_string(&old), text_string(contents), old.length) == 0;
    text_clear(&old);
    return same;
}

/* Returns 0 or the errno. */
static int write_new(const char *path, const Text *contents) {
    unlink(path);
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    int cause = 0;
    for (size_t done = 0; cause == 0 && done < contents->length;) {
        const ssize_t written = write(descriptor, contents->data + done, contents->length - done);
        if (written < 0)
            cause = errno;
        else
            done += (size_t)written;
    }
    if (cause == 0 && fsync(descriptor) != 0)
        cause = errno;
    if (close(descriptor) != 0 && cause == 0)
        cause = errno;
    return cause;
}

bool file_write(const char *path, const Text *contents, Error *error) {
    struct stat status;
    if (stat(path, &status) == 0) {
        if (!S_ISREG(status.st_mode))
            return FAIL(error, "%s: cannot write: not a regular file", path);
        if (is_protected(path))
            return FAIL(error, "%s: this is an input, so no output may replace it", path);
        if (already_holds(path, contents))
            return true;
    }
    char *folder = path_folder(path);
    char *draft = format_string("%s/.ulpscope-%ld.tmp", folder, (long)getpid());

    /* Signals wait, so that none leaves the draft behind. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    int cause = write_new(draft, contents);
    if (cause == 0 && rename(draft, path) != 0)
        cause = errno;
    if (cause != 0)
        unlink(draft);
    pthread_sigmask(SIG_SETMASK, &before, NULL);

    free(draft);
    free(folder);
    return cause == 0 || FAIL(error, "%s: cannot write: %s", path, strerror(cause));
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool file_is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool is_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool folder_create(const char *path, Error *error) {
    char *prefix = format_string("%s/", path);
    int cause = 0;
    for (char *slash = strchr(prefix + 1, '/'); slash != NULL && cause == 0;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(prefix, 0777) != 0 && errno != EEXIST)
            cause = errno;
        *slash = '/';
    }
    struct stat status;
    if (cause == 0 && (stat(path, &status) != 0 || !S_ISDIR(status.st_mode)))
        cause = ENOTDIR;
    free(prefix);
    return cause == 0 || FAIL(error, "%s: cannot create the folder: %s", path, strerror(cause));
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

bool folder_list(const char *path, List *names) {
    DIR *folder = opendir(path);
    if (folder == NULL)
        return false;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            list_add(names, entry->d_name);
    closedir(folder);
    if (names->count > 0)
        qsort(names->items, names->count, sizeof(char *), compare_names);
    return true;
}

bool folder_remove(const char *path) {
    List names = {0};
    folder_list(path, &names);
    for (size_t i = 0; i < names.count; i++) {
        char *inner = path_join(path, names.items[i]);
        struct stat status;
        if (lstat(inner, &status) == 0 && S_ISDIR(status.st_mode))
            folder_remove(inner);
        else
            unlink(inner);
        free(inner);
    }
    list_clear(&names);
    return rmdir(path) == 0 || errno == ENOENT;
}

char *path_join(const char *folder, const char *name) {
    if (name[0] == '/')
        return copy_string(name);
    return format_string("%s%s%s", folder, ends_with(folder, "/") ? "" : "/", name);
}

char *path_in(const char *folder, const char *name) {
    return strcmp(folder, ".") == 0 ? copy_string(name) : path_join(folder, name);
}

char *path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    if (slash == NULL)
        return copy_string(".");
    return copy_substring(path, slash == path ? 1 : (size_t)(slash - path));
}

char *path_from(const char *folder, const char *path) {
    char *own_folder = path_folder(path);
    char *ends[2] = {realpath(folder, NULL), realpath(own_folder, NULL)};
    char *from = format_string("%s/", ends[0] != NULL ? ends[0] : "");
    char *to = path_join(ends[1] != NULL ? ends[1] : own_folder,
                         strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path);
    size_t shared = 0;
    for (size_t i = 0; from[i] != '\0' && from[i] == to[i]; i++)
        shared = from[i] == '/' ? i + 1 : shared;
    Text relative = {0};
    for (const char *next = from + shared; *next != '\0' && shared > 1; next++)
        text_append(&relative, *next == '/' ? "../" : "");
    text_append(&relative, shared > 1 ? to + shared : to);
    free(to);
    free(from);
    free(ends[0]);
    free(ends[1]);
    free(own_folder);
    return text_release(&relative);
}

char *path_stem(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return copy_substring(name, dot != NULL && dot != name ? (size_t)(dot - name) : strlen(name));
}
