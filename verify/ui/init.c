#include "base/system/file.h"
#include "base/util/memory.h"
#include "evaluation/compile/build.h"
#include "evaluation/compile/options.h"
#include "evaluation/compile/scanner.h"
#include "show/text/escape.h"
#include "tools/init/calls.h"
#include "tools/init/header.h"
#include "tools/init/library.h"
#include "tools/init/shared_keys.h"
#include "tools/init/skipped.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/init_files.h"
#include "ui/inputs.h"

static bool is_library(const char *path) {
    return is_shared_library(path) || is_static_code(path);
}

/* Has the flags checked, as those of a made-up function, since a toolchain needs a Spec. */
static bool read_flags(Spec *spec, const Arguments *arguments, const char *path, const char *link,
                       Error *error) {
    const char *const defaults[][2] = {
        {is_library(path) ? "library" : "source", path},
        {"symbol", has_argument(arguments, "call") ? NULL : "f"},
        {"reference", "x"},
        {"interval", has_argument(arguments, "interval") ? NULL : "all"},
        {"signature", has_argument(arguments, "neighbours") && !has_argument(arguments, "signature")
                          ? "array"
                          : NULL},
        {"link", link}};
    Document document = {0};
    bool is_good = document_from_flags(&document, arguments, error);
    for (size_t i = 0; i < COUNT_OF(defaults) && is_good; i++)
        is_good =
            defaults[i][1] == NULL || document_add_flag(&document, SECTION_TOP, "ulpscope init",
                                                        defaults[i][0], defaults[i][1], error);
    Specs specs = {0};
    is_good = is_good && specs_add(&specs, NULL, "init", &document, error);
    if (is_good) {
        *spec = specs.specs[0];
        specs.specs[0] = (Spec){0};
    }
    specs_clear(&specs);
    document_clear(&document);
    return is_good;
}

static void list_names(List *names, const FoundList *found, const char *preprocessed) {
    for (size_t i = 0; i < found->count; i++)
        list_add(names, found_last_name(&found->all[i]));
    for (Scanner token = scanner_for(preprocessed); scanner_advance(&token);)
        if (scanner_is_name(&token))
            list_adopt(names, scanner_token(&token));
}

/* A pattern is tried with every name that the header has, also by way of the system's headers. */
static bool find_functions(const Spec *spec, const char *path, const char *pattern,
                           FoundList *found, bool *lacks_definition, Error *error) {
    char *preprocessed = is_library(path) ? copy_string("") : preprocess_source(spec, error);
    const bool is_good =
        preprocessed != NULL && (!is_library(path) || survey_library(path, found, error));
    if (is_good)
        survey_header(path, preprocessed, found);
    for (size_t i = 0; i < found->count; i++)
        *lacks_definition |= !found->all[i].is_defined;
    if (is_good && pattern != NULL) {
        List names = {0};
        list_names(&names, found, preprocessed);
        found_clear(found);
        add_pattern_calls(found, pattern, &names);
        list_clear(&names);
    }
    skip_included(found);
    free(preprocessed);
    return is_good;
}

/* A header that only declares its functions is linked with the source beside it. */
static bool add_own_source(Spec *spec, const Arguments *arguments, const char *path, Error *error) {
    char *source = spec->texts[KEY_LINK] == NULL && spec->texts[KEY_LIBRARY] == NULL
                       ? source_beside(path)
                       : NULL;
    if (source == NULL)
        return true;
    Text link = {0}; /* with backslashes, since quotes around a whole value are dropped */
    for (const char *next = source; *next != '\0'; next++)
        text_printf(&link, "%s%c", strchr(" \t'\"\\", *next) != NULL ? "\\" : "", *next);
    spec_clear(spec);
    const bool is_good = read_flags(spec, arguments, path, text_string(&link), error);
    text_clear(&link);
    free(source);
    return is_good;
}

static bool list_shared_keys(Text *lines, const Spec *spec, const Arguments *arguments,
                             const char *path, Error *error) {
    Document flags = {0};
    const bool is_good =
        document_from_flags(&flags, arguments, error) &&
        (!is_library(path) || has_argument(arguments, "interval") ||
         document_add_flag(&flags, SECTION_TOP, "ulpscope init", "interval", "all", error)) &&
        write_shared_keys(lines, spec, &flags, argument_value(arguments, "out"), error);
    document_clear(&flags);
    return is_good;
}

static bool finish(const InitFiles *files, const char *path, Error *error) {
    const Survey *survey = files->survey;
    const bool has_cause = files->cause.message[0] != '\0';
    Text lines = {0};
    list_skipped(&lines, survey->found);
    if (files->names.count > 0) {
        if (has_cause)
            text_printf(&lines, "The first that does not build: %.*s\n",
                        (int)strcspn(files->cause.message, "\n"), files->cause.message);
        text_printf(&lines, "Next: ulpscope %s ", files->wants_limits ? "check" : "report");
        escape_shell(&lines, survey->folder);
        text_append(&lines, files->wants_limits ? "/*.approx --baseline baseline --update\n"
                                                : "/*.approx --out report\n");
    }
    if (!print_init_lines(&lines, error))
        return false;
    if (files->names.count > 0)
        return true;
    if (has_cause)
        return FAIL(error, "%s: none of its math functions builds: %s", path, files->cause.message);
    if (survey->pattern != NULL && survey->found->count == 0)
        return FAIL(error, "%s: it has no name that --call gives with a math function for {}",
                    path);
    return FAIL(error,
                "%s: it has no math function that ulpscope knows by name and can call; "
                "--call takes other ways to call them, and 'ulpscope verify --help' shows how to "
                "name one yourself",
                path);
}

static bool check_arguments(const Arguments *arguments, Error *error) {
    const char *pattern = argument_value(arguments, "call");
    if (arguments->file_count != 1)
        return FAIL(error, "ulpscope init: it takes one header, source or library; see --help");
    if (!has_argument(arguments, "out"))
        return FAIL(error, "ulpscope init: --out DIR is missing");
    if (pattern != NULL)
        return check_pattern(pattern, error);
    return !(has_argument(arguments, "type") || has_argument(arguments, "signature")) ||
           FAIL(error, "ulpscope init: --type and --signature go with --call");
}

static bool survey_and_write(const Arguments *arguments, const char *path, Error *error) {
    FoundList found = {0};
    Survey survey = {&found,
                     argument_value(arguments, "out"),
                     .has_interval = has_argument(arguments, "interval") || is_library(path),
                     .has_header = !is_library(path),
                     .pattern = argument_value(arguments, "call"),
                     .type = argument_value(arguments, "type"),
                     .signature = argument_value(arguments, "signature"),
                     .rounding = argument_value(arguments, "rounding")};
    InitFiles files = {&survey, path, .wants_limits = has_argument(arguments, "limits")};
    Spec spec = {0};
    Text lines = {0};
    bool lacks_definition = false;
    bool is_good = read_sweep_options(&files.options, arguments, error) &&
                   read_flags(&spec, arguments, path, NULL, error) &&
                   find_functions(&spec, path, survey.pattern, &found, &lacks_definition, error) &&
                   (!lacks_definition || add_own_source(&spec, arguments, path, error)) &&
                   folder_create(survey.folder, error) &&
                   list_shared_keys(&lines, &spec, arguments, path, error);
    if (is_good) {
        survey.lines = text_string(&lines);
        survey.is_linked = spec.texts[KEY_LINK] != NULL || spec.texts[KEY_LIBRARY] != NULL;
        Error cause = {0};
        if (survey.has_header && resolve_calls(&survey, &cause) == 0 && survey.pattern != NULL)
            files.cause = cause;
        is_good = write_init_files(&files, error) && finish(&files, path, error);
    }
    init_files_clear(&files);
    text_clear(&lines);
    found_clear(&found);
    spec_clear(&spec);
    return is_good;
}

static ExitStatus run_init(const Arguments *arguments, Error *error) {
    if (!check_arguments(arguments, error))
        return EXIT_BAD_INPUT;
    const char *given = arguments->files[0];
    char *named = is_library(given) ? library_in_script(given) : NULL;
    const bool is_good = survey_and_write(arguments, named != NULL ? named : given, error);
    free(named);
    return is_good ? EXIT_HOLDS : EXIT_BAD_INPUT;
}

static const Flag init_flags[] = {
    {"out", "DIR", "where to write the files; none is overwritten", false},
    {"call", "EXPR", "how to call each function, with {} for its name", false},
    {"limits", NULL, "measure each function, and require what it reaches", false},
    {"interval", "I", "default: all for a library, else each function's usual one", false},
    {"type", "T", "the type of x in --call; default: float32", false},
    {"signature", "TYPE", "the signature for --call; default: the first that builds", false},
    {"cflags", "FLAGS", "for the compiler, such as -I and -D", false},
    {"link", "FILES", "more sources, objects, archives or libraries", false},
    {"library", "FILE", "the library that has a header's functions", false},
    {"setup", "CODE", "runs once before the first input", false},
    {"compiler", "COMMAND", "in place of CC and CXX", false},
    {"emulator", "COMMAND", "runs the code, such as 'qemu-aarch64 -L DIR'", false},
    {"rounding", "MODE", "nearest, zero, up or down; all for a variant in each", false},
    {"subnormals", "MODE", "keep, or flush to zero", false},
    {"neighbours", "WHICH", "a result may depend on other lanes: interval or any", false},
    {"effort", "N", "multiplies the work of a search; default: 1", false},
    {"require", "'K = V'", "a requirement for all, such as 'errno = yes'; repeatable", true},
    {NULL, NULL, NULL, false}};

const Subcommand init_command = {
    .name = "init",
    .summary = "write a file for each math function of a header or a library",
    .usage = "HEADER-OR-LIBRARY --out DIR [OPTION]...",
    .description =
        "Recognises functions by their names, such as fast_sinf, FastExp2 and\n"
        "_ZGVdN8v_logf, and lists those that it skips. With --call it tries each known\n"
        "function in that expression instead. It may run a function at three inputs. The\n"
        "keys that all files share go into one that they include.",
    .example = "ulpscope init libm.so.6 --out libm\n  ulpscope init xsimd.hpp --out gate --limits "
               "\\\n      --call 'xsimd::{}(xsimd::batch<float>(x))'",
    .flags = {init_flags, sweep_flags},
    .run = run_init};
