/* What all files of one run of `init` share. */
#ifndef ULPSCOPE_TOOLS_INIT_SURVEY_H
#define ULPSCOPE_TOOLS_INIT_SURVEY_H

#include "definition/spec.h"
#include "tools/init/found.h"

typedef struct {
    FoundList *found;
    const char *folder; /* which exists */
    const char *lines;  /* of the included file */
    bool has_interval;  /* among those; else each function has its usual one */
    bool has_header;
    bool is_linked; /* with more than the header */
    /* Each of these is NULL unless its flag is given. */
    const char *pattern; /* of --call */
    const char *type;
    const char *signature;
    const char *rounding;
} Survey;

#define NO_SIGNATURE "a signature that is none of the usual ones; --call can take it"
#define DOES_NOT_BUILD "it does not build"

/* Returns the type of a call. */
static inline const char *survey_type(const Survey *survey) {
    return survey->type != NULL ? survey->type : "float32";
}

/* Reads a file's own lines over the shared ones. Call spec_clear whatever the outcome. */
bool survey_load(Spec *spec, const Survey *survey, const char *lines, Error *error);

#endif
