/* Writes the files of `init`, and a line about each as soon as it is there. */
#ifndef ULPSCOPE_UI_INIT_FILES_H
#define ULPSCOPE_UI_INIT_FILES_H

#include "measure/sweep/sweep.h"
#include "tools/init/survey.h"

typedef struct {
    const Survey *survey;
    const char *path; /* of the header or the library */
    bool wants_limits;
    SweepOptions options;
    /* These start empty. */
    List names;        /* of the files so far */
    char *included;    /* the name of the shared file */
    bool has_included; /* it is there */
    Error cause;       /* why the first function that does not build does not */
} InitFiles;

bool write_init_files(InitFiles *files, Error *error);
void init_files_clear(InitFiles *files);

/* Prints lines that have users' text, and clears them. */
bool print_init_lines(Text *lines, Error *error);

#endif
