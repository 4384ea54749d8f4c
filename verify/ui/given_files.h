/* The approximation files of a command line, and the names that their entries get. */
#ifndef ULPSCOPE_UI_GIVEN_FILES_H
#define ULPSCOPE_UI_GIVEN_FILES_H

#include "definition/variants.h"
#include "ui/arguments.h"

typedef struct {
    const char *argument; /* FILE or FILE@VARIANT */
    char *path;
    char *name; /* the file's own, unless it has been told apart from another */
} GivenFile;

typedef struct {
    GivenFile *all;
    size_t count;
} GivenFiles;

/* A file is left out if another includes it and it is no approximation by itself, so that a pattern
 * such as *.approx may match it. */
GivenFiles list_given_files(const Arguments *arguments, const Document *flags);
void given_files_clear(GivenFiles *files);

/* Puts as many folders before the names of two files as it takes to make them differ, as in
 * x86/sin. Only a baseline's name can have a slash, so the joint is a parameter. */
void tell_names_apart(GivenFiles *files, char joint);

/* This check is for commands that write a file for each name. */
bool specs_have_distinct_names(const Specs *specs, Error *error);

#endif
