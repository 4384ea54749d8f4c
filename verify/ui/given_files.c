#include "ui/given_files.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "definition/include.h"

static bool is_among(const List *real_paths, const char *path) {
    char *real = realpath(path, NULL);
    const bool is = real != NULL && list_has(real_paths, real);
    free(real);
    return is;
}

/* A pipe can be read only once, so it is not looked into here. */
static void list_included(const Arguments *arguments, const Document *flags, List *included) {
    for (size_t i = 0; i < arguments->file_count && arguments->file_count > 1; i++) {
        char *path = file_in_argument(arguments->files[i]);
        Document document = {0};
        if (file_is_regular(path))
            document_load(&document, path, flags, included, &(Error){0});
        document_clear(&document);
        free(path);
    }
}

GivenFiles list_given_files(const Arguments *arguments, const Document *flags) {
    GivenFiles files = {allocate(arguments->file_count, sizeof(GivenFile)), 0};
    List included = {0};
    list_included(arguments, flags, &included);
    for (size_t i = 0; i < arguments->file_count; i++) {
        char *path = file_in_argument(arguments->files[i]);
        if (is_among(&included, path) && is_fragment(path, flags)) {
            free(path);
            continue;
        }
        files.all[files.count++] =
            (GivenFile){arguments->files[i], path, name_with_folders(path, 0, '/')};
    }
    list_clear(&included);
    return files;
}

void given_files_clear(GivenFiles *files) {
    for (size_t i = 0; i < files->count; i++) {
        free(files->all[i].path);
        free(files->all[i].name);
    }
    free(files->all);
    *files = (GivenFiles){0};
}

static bool has_namesake(const GivenFiles *files, const GivenFile *file) {
    for (const GivenFile *other = files->all; other < files->all + files->count; other++)
        if (strcmp(other->name, file->name) == 0 && !is_same_file(other->path, file->path))
            return true;
    return false;
}

void tell_names_apart(GivenFiles *files, char joint) {
    bool *is_shared = allocate(files->count, sizeof(bool));
    for (int folders = 1; folders <= MOST_FOLDERS_IN_NAME; folders++) {
        for (size_t i = 0; i < files->count; i++)
            is_shared[i] = has_namesake(files, &files->all[i]);
        for (size_t i = 0; i < files->count; i++) {
            if (!is_shared[i])
                continue;
            free(files->all[i].name);
            files->all[i].name = name_with_folders(files->all[i].path, folders, joint);
        }
    }
    free(is_shared);
}

bool specs_have_distinct_names(const Specs *specs, Error *error) {
    for (const Spec *spec = specs->specs; spec < specs->specs + specs->count; spec++)
        for (const Spec *other = specs->specs; other < spec; other++)
            if (strcmp(spec->name, other->name) == 0)
                return FAIL(
                    error,
                    "%s: it has the same name as %s, so one's files would replace the other's",
                    spec->path, other->path);
    return true;
}
