/* The words of `cflags` and `link`, sorted by the step of the build that takes them. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_OPTIONS_H
#define ULPSCOPE_EVALUATION_COMPILE_OPTIONS_H

#include "base/util/list.h"

typedef enum { LANGUAGE_C, LANGUAGE_CPP, LANGUAGE_ASSEMBLY, LANGUAGE_UNKNOWN } Language;

/* The file's ending decides. A .h file may be either language, and so is unknown. */
Language language_of(const char *path);

/* `Options options = {0}` is empty. All its paths but those in `compiling` are absolute. */
typedef struct {
    List compiling; /* for the user's sources */
    List target;    /* those of them that the harness and the linker need too */
    List linking;   /* objects, libraries and options, in their order */
    List sources;
    List files;                      /* the objects and libraries that are named by path */
    List folders;                    /* where shared libraries are */
    bool asks_for[LANGUAGE_CPP + 1]; /* by a -std or a -x */
} Options;

/* Paths are relative to the folder, which is absolute. With `only_links`, an option that could be
 * for any step is for the linker. */
void options_add(Options *options, const List *words, const char *folder, bool only_links);
void options_clear(Options *options);

/* Adds the options for a source in this language. */
void options_for(const Options *options, Language language, List *command);

/* Adds the files that a -l may stand for, in the folders. */
void options_list_libraries(const Options *options, List *paths);

bool is_shared_library(const char *path);

/* An object or an archive. */
bool is_static_code(const char *path);

#endif
