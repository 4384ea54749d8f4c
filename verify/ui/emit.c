#include "base/util/memory.h"
#include "definition/type_keys.h"
#include "result/conclusion.h"
#include "tools/emit/c_code.h"
#include "tools/emit/c_types.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"

static ExitStatus emit(Spec *spec, SweepOptions options, const char *name, Error *error) {
    options.observer = console_observer(spec);
    Result result;
    bool is_good = analyse_spec(&result, spec, &options, EXACT_IF_REQUIRED, error);
    if (is_good) {
        Text text = {0};
        write_c_function(&text, &result, name);
        is_good = console_print(&text, error);
    }
    const bool passes = result.passes;
    if (is_good && !passes)
        console_warn("ulpscope emit: a requirement fails, and the function's comment says so; "
                     "verify shows where");
    result_clear(&result);
    return !is_good ? EXIT_BAD_INPUT : passes ? EXIT_HOLDS : EXIT_FINDING;
}

static bool can_emit(const Spec *spec, Error *error) {
    const char *key = type_without_c(&spec->numerics);
    if (!spec_has_formula(spec))
        return FAIL(error, "%s: it has no formula to print; it is code already", spec->path);
    return key == NULL || FAIL_AT(error, type_entry(&spec->document, key), 0,
                                  "emit prints C for floating types only");
}

static ExitStatus run_emit(const Arguments *arguments, Error *error) {
    SweepOptions options;
    Spec spec = {0};
    const char *given = argument_value(arguments, "function");
    const bool is_good = (arguments->file_count == 1 ||
                          FAIL(error, "ulpscope emit: it takes one file; see --help")) &&
                         (given == NULL || is_c_identifier(given) ||
                          FAIL(error, "--function: '%s' is not a C identifier", given)) &&
                         read_sweep_options(&options, arguments, error) &&
                         spec_load(&spec, arguments->files[0], NULL, error) &&
                         can_emit(&spec, error);
    ExitStatus status = EXIT_BAD_INPUT;
    if (is_good) {
        warn_of_specs(&spec, 1);
        char *name = given != NULL ? copy_string(given) : c_name_for(spec.name);
        status = emit(&spec, options, name, error);
        free(name);
    }
    spec_clear(&spec);
    return status;
}

static const Flag emit_flags[] = {{"function", "NAME", "default: from the file's name", false},
                                  {NULL, NULL, NULL, false}};

const Subcommand emit_command = {
    .name = "emit",
    .summary = "print a formula as a C function",
    .usage = "FILE [OPTION]...",
    .description = "Verifies the file, and prints C99 that returns the same bits as its formula,\n"
                   "with the verified bounds in a comment.",
    .example = "ulpscope emit approx/sin-chebyshev.approx > sin_chebyshev.h",
    .flags = {emit_flags, sweep_flags},
    .run = run_emit};
