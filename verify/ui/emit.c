#include "tools/emit/emit.h"
#include "base/util/memory.h"
#include "definition/type_keys.h"
#include "result/conclusion.h"
#include "tools/emit/comment.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"

#include <strings.h>

static ExitStatus emit(Spec *spec, SweepOptions options, Language language, const char *name,
                       Error *error) {
    options.observer = console_observer(spec);
    Result result;
    bool is_good = analyse_spec(&result, spec, &options, EXACT_IF_REQUIRED, error);
    if (is_good) {
        Text text = {0};
        Text comment = {0};
        write_comment(&comment, &result, language);
        emit_formula(&text, spec, language, name, text_string(&comment));
        text_clear(&comment);
        is_good = console_print(&text, error);
    }
    const bool passes = result.passes;
    if (is_good && !passes)
        console_warn("ulpscope emit: a requirement fails, and the function's comment says so; "
                     "verify shows where");
    result_clear(&result);
    return !is_good ? EXIT_BAD_INPUT : passes ? EXIT_HOLDS : EXIT_FINDING;
}

static bool read_language(Language *language, const Arguments *arguments, Error *error) {
    const char *name = argument_value(arguments, "language");
    for (*language = 0; *language < LANGUAGE_COUNT; ++*language)
        if (name == NULL || strcasecmp(name, dialect_of(*language)->name) == 0)
            return true;
    return FAIL(error, "--language: '%s' is not c, rust or glsl", name);
}

static ExitStatus run_emit(const Arguments *arguments, Error *error) {
    SweepOptions options;
    Spec spec = {0};
    Language language;
    const char *given = argument_value(arguments, "function");
    const bool is_good = (arguments->file_count == 1 ||
                          FAIL(error, "ulpscope emit: it takes one file; see --help")) &&
                         (given == NULL || is_c_identifier(given) ||
                          FAIL(error, "--function: '%s' is not a C identifier", given)) &&
                         read_language(&language, arguments, error) &&
                         read_sweep_options(&options, arguments, error) &&
                         spec_load(&spec, arguments->files[0], NULL, error) &&
                         can_emit(&spec, language, error);
    ExitStatus status = EXIT_BAD_INPUT;
    if (is_good) {
        warn_of_specs(&spec, 1);
        char *name = given != NULL ? copy_string(given) : c_name_for(spec.name);
        status = emit(&spec, options, language, name, error);
        free(name);
    }
    spec_clear(&spec);
    return status;
}

static const Flag emit_flags[] = {{"function", "NAME", "default: from the file's name", false},
                                  {"language", "L", "c (the default), rust or glsl", false},
                                  {NULL, NULL, NULL, false}};

const Subcommand emit_command = {
    .name = "emit",
    .summary = "print a formula as a function in C, Rust or GLSL",
    .usage = "FILE [OPTION]...",
    .description = "Verifies the file, and prints code that returns the same bits as its formula,\n"
                   "with the verified bounds in a comment. C and Rust also get NAME_array.",
    .example = "ulpscope emit approx/sin-chebyshev.approx > sin_chebyshev.h",
    .flags = {emit_flags, sweep_flags},
    .run = run_emit};
