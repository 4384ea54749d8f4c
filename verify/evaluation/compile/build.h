/* Links the user's code with a small harness into a program, so that its symbols resolve as they do
 * in its owner's. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_BUILD_H
#define ULPSCOPE_EVALUATION_COMPILE_BUILD_H

#include "definition/spec.h"
#include "evaluation/instrument/sites.h"
#include "evaluation/runner/kind.h"

/* `Build build = {0}` is empty. */
typedef struct {
    Text program;
    char *compiler; /* the first line of its --version */
    char *flags;    /* those that can change a result */
    List target;    /* those of them that choose the instructions, and name no source or library */
    bool is_cpp;
    const char *emulator; /* that runs it, if it is for a microcontroller; else NULL */
    char *supplier;       /* the files that the function comes from */
    List libraries;       /* the shared ones among those */
    TraceSites sites;     /* if it is for tracing */
    Text warnings;
    uint64_t fingerprint; /* of the sources after preprocessing, and of what is linked */
    uint64_t code_hash;   /* see hash_code */
} Build;

/* Absolute; but a bare name that is no file beside the approximation is left to the system's
 * search. The caller frees it. */
char *library_path(const Spec *spec);

bool asks_for_sanitizer(const Spec *spec);

/* Call build_clear whatever the outcome. */
bool build_program(Build *build, const Spec *spec, Purpose purpose, Error *error);
void build_clear(Build *build);

/* Returns the `source`, with its macros, as the build would read it; or NULL if it does not
 * compile. The caller frees it. */
char *preprocess_source(const Spec *spec, Error *error);

/* Leaves the calls that compile in place of the spec's own. False if none does. */
bool keep_calls_that_compile(const Spec *spec, List *calls, Error *error);

#endif
