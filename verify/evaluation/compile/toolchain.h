/* Runs the user's compiler, with the user's options. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_TOOLCHAIN_H
#define ULPSCOPE_EVALUATION_COMPILE_TOOLCHAIN_H

#include "base/system/process.h"
#include "definition/spec.h"
#include "evaluation/compile/options.h"

typedef struct {
    const Spec *spec;
    Options options;
    char *folder;  /* where the compiler runs, so that -I and the like are relative to the file */
    char *scratch; /* for all that it writes */
} Toolchain;

/* One file to compile. The first of a build is the `source`, and the wrapper follows it. */
typedef struct {
    char *path; /* absolute */
    bool is_first;
    Language language;
    Text preprocessed;
    char *object;
} Unit;

/* Runs the compiler for this language with these arguments, and clears them. False only when it
 * cannot be started. Call outcome_clear whatever the outcome. */
bool toolchain_run(const Toolchain *toolchain, Language language, List *arguments,
                   const Text *input, Outcome *outcome, Error *error);

/* The same for a unit, with `code` (NULL: none) after the first. `mode` has options such as -E;
 * with -c the object is written. */
bool toolchain_compile(const Toolchain *toolchain, const Unit *unit, const char *mode,
                       const Text *code, Outcome *outcome, Error *error);

/* About how many errors the compiler's front end finds in the unit alone; 0 only if it finds none.
 */
size_t toolchain_count_errors(const Toolchain *toolchain, const Unit *unit);

/* Whether `compiler` names one for C++, which takes a header for C++ and links its library. */
bool toolchain_is_for_cpp(const Toolchain *toolchain);

/* Fails, with the cause, unless the compiler takes a file with next to nothing in it. */
bool toolchain_works(const Toolchain *toolchain, Language language, Error *error);

/* These return the first line of its answer, which the caller frees. The first clears the
 * arguments. */
char *toolchain_answer(const Toolchain *toolchain, Language language, List *arguments);
char *toolchain_ask(const Toolchain *toolchain, Language language, const char *option);

/* Its version, and the options that are a part of its name. The caller frees it. */
char *toolchain_describe(const Toolchain *toolchain, Language language);

#endif
