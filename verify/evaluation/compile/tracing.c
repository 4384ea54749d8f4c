#include "evaluation/compile/tracing.h"

#include "base/system/file.h"
#include "base/system/platform.h"
#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "evaluation/instrument/clang.h"
#include "evaluation/instrument/gcc.h"

/* These follow the user's own, and so override them. */
#define PLAIN_OPTIONS "-O0 -w -fno-lto -fno-sanitize=all"

static bool explain(const Outcome *outcome, Error *error) {
    const char *messages = text_string(&outcome->messages);
    const char *cause = strstr(messages, "error: ");
    cause = cause != NULL ? cause + strlen("error: ") : messages;
    return FAIL(error, "the compiler says: %.*s", (int)strcspn(cause, "\n"), cause);
}

static bool make_object(const Toolchain *toolchain, const Unit *unit, const char *language,
                        const Text *text, Error *error) {
    List arguments = {0};
    list_add_all(&arguments, &toolchain->options.target);
    list_add_split(&arguments, platform_compile_options());
    list_add_split(&arguments, PLAIN_OPTIONS " -c -x");
    list_add(&arguments, language);
    list_add_split(&arguments, "- -o");
    list_add(&arguments, unit->object);
    Outcome outcome;
    const bool is_good =
        toolchain_run(toolchain, unit->language, &arguments, text, &outcome, error) &&
        (outcome.succeeded || explain(&outcome, error));
    outcome_clear(&outcome);
    return is_good;
}

bool compile_traced(const Toolchain *toolchain, const Unit *unit, const Text *code,
                    TraceSites *sites, Error *error) {
    const bool is_clang = strstr(text_string(&unit->preprocessed), "#define __clang__ ") != NULL;
    char *mode = format_string("%s " PLAIN_OPTIONS " %s", platform_compile_options(),
                               is_clang ? CLANG_TRACING_OPTIONS : GCC_TRACING_OPTIONS);
    Outcome outcome;
    Text instrumented = {0};
    bool is_good = toolchain_compile(toolchain, unit, mode, code, &outcome, error) &&
                   (outcome.succeeded || explain(&outcome, error));
    if (is_good && is_clang)
        instrument_llvm(text_string(&outcome.output), sites, &instrumented);
    else if (is_good && !instrument_assembly(text_string(&outcome.output),
                                             text_string(&outcome.messages), sites, &instrumented))
        is_good = FAIL(error, "the compiler's dump does not agree with its assembly");
    is_good = is_good &&
              (sites->count <= MOST_SITES ||
               FAIL(error, "the code has more than %d of them", MOST_SITES)) &&
              make_object(toolchain, unit, is_clang ? "ir" : "assembler", &instrumented, error);
    text_clear(&instrumented);
    outcome_clear(&outcome);
    free(mode);
    return is_good;
}

static bool is_among(const char *real_path, const List *paths) {
    bool is_found = false;
    for (size_t i = 0; i < paths->count && !is_found; i++) {
        char *other = realpath(paths->items[i], NULL);
        is_found = other != NULL && strcmp(other, real_path) == 0;
        free(other);
    }
    return is_found;
}

void name_files_of_sites(const Toolchain *toolchain, const List *sources, TraceSites *sites) {
    char *folder = spec_absolute_folder(toolchain->spec, KEY_SOURCE);
    for (size_t i = 0; i < sites->files.count; i++) {
        char **file = &sites->files.items[i];
        char *path = path_join(toolchain->folder, *file);
        char *real = realpath(path, NULL);
        char *name = real != NULL && is_among(real, sources)
                         ? path_from(folder, real)
                         : copy_string(strcmp(*file, "<call>") == 0 ? *file : "");
        free(*file);
        *file = utf8_repair(name);
        free(name);
        free(real);
        free(path);
    }
    free(folder);
}
