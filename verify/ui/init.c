#include "base/system/file.h"
#include "base/util/memory.h"
#include "evaluation/compile/build.h"
#include "evaluation/compile/options.h"
#include "show/text/escape.h"
#include "tools/init/code_lines.h"
#include "tools/init/header.h"
#include "tools/init/library.h"
#include "tools/init/proposal.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"

#include <sys/stat.h>

typedef struct {
    Survey survey;
    List names;             /* of the files so far */
    Text files;             /* a line for each */
    const char **obstacles; /* for each function; NULL if it has a file */
} Progress;

static bool is_library(const char *path) {
    return is_shared_library(path) || is_static_code(path);
}

/* A Spec has the flags checked, and a toolchain needs one. */
static bool read_flags(Spec *spec, const Arguments *arguments, const char *link, Error *error) {
    const char *path = arguments->files[0];
    const char *const defaults[][2] = {
        {is_library(path) ? "library" : "source", path},
        {"symbol", "f"},
        {"reference", "x"},
        {"interval", has_argument(arguments, "interval") ? NULL : "all"},
        {"link", link}};
    Document document = {0};
    bool is_good = document_from_flags(&document, arguments, error);
    for (size_t i = 0; i < COUNT_OF(defaults) && is_good; i++)
        is_good =
            defaults[i][1] == NULL || document_add_flag(&document, SECTION_TOP, "ulpscope init",
                                                        defaults[i][0], defaults[i][1], error);
    is_good = is_good && spec_from_document(spec, &document, "init", NULL, error);
    document_clear(&document);
    return is_good;
}

static bool find_functions(const Spec *spec, const char *path, FoundList *found, Error *error) {
    if (is_library(path))
        return survey_library(path, found, error);
    char *preprocessed = preprocess_source(spec, error);
    if (preprocessed == NULL)
        return false;
    survey_header(preprocessed, found);
    free(preprocessed);
    return true;
}

/* Overloads get their type and then a number. */
static const char *unique_name(List *names, const Proposal *proposal) {
    char *name = copy_string(proposal->name);
    for (int number = 1; list_has(names, name); number++) {
        free(name);
        name = format_string("%s-%s%s%.0d", proposal->name, proposal->type, number > 1 ? "-" : "",
                             number > 1 ? number : 0);
    }
    list_adopt(names, name);
    return name;
}

static bool write_proposal(Progress *progress, const Proposal *proposal, const char *remark,
                           Error *error) {
    char *path = format_string("%s/%s.approx", progress->survey.folder,
                               unique_name(&progress->names, proposal));
    struct stat status;
    const bool is_there = lstat(path, &status) == 0;
    const bool is_good = is_there || file_write(path, &proposal->text, error);
    if (is_there)
        text_printf(&progress->files, "kept  %s: it is there already\n", path);
    else
        text_printf(&progress->files, "wrote %s: %s, %s%s%s\n", path, proposal->reference,
                    proposal->type, remark != NULL ? "; " : "", remark != NULL ? remark : "");
    free(path);
    return is_good;
}

static bool write_files(Progress *progress, bool is_linked, Error *error) {
    const FoundList *found = progress->survey.found;
    bool is_good = true;
    for (size_t i = 0; i < found->count && is_good; i++) {
        Proposal proposals[MOST_PROPOSALS];
        const size_t count =
            propose(&progress->survey, &found->all[i], proposals, &progress->obstacles[i]);
        for (Proposal *proposal = proposals; proposal < proposals + count; proposal++) {
            const char *remark = found->all[i].is_defined || is_linked
                                     ? proposal->guess
                                     : "it is only declared, so it may need a 'link'";
            is_good = is_good && write_proposal(progress, proposal, remark, error);
            proposal_clear(proposal);
        }
    }
    return is_good;
}

/* Lists the functions of one obstacle together, in lines that fit a terminal. */
static void list_skipped(Text *text, const FoundList *found, const char **obstacles) {
    enum { WIDTH = 80 };
    for (size_t first = 0; first < found->count; first++) {
        const char *obstacle = obstacles[first];
        if (obstacle == NULL)
            continue;
        text_printf(text, "skipped, as %s:", obstacle);
        size_t column = WIDTH;
        for (size_t i = first; i < found->count; i++) {
            if (obstacles[i] == NULL || strcmp(obstacles[i], obstacle) != 0)
                continue;
            const size_t length = 1 + strlen(found->all[i].name);
            const bool is_full = column + length > WIDTH;
            text_printf(text, "%s %s", is_full ? "\n " : "", found->all[i].name);
            column = (is_full ? 1 : column) + length;
            obstacles[i] = NULL;
        }
        text_append(text, "\n");
    }
}

static bool tell(Progress *progress, const char *path, Error *error) {
    Text lines = {0};
    list_skipped(&lines, progress->survey.found, progress->obstacles);
    text_append(&lines, text_string(&progress->files));
    if (progress->names.count > 0) {
        text_append(&lines, "Next: ulpscope report ");
        escape_shell(&lines, progress->survey.folder);
        text_append(&lines, "/*.approx --out report\n");
    }
    Text text = {0};
    terminal_lines(&text, text_string(&lines), 0, 0);
    text_clear(&lines);
    return console_print(&text, error) &&
           (progress->names.count > 0 ||
            FAIL(error,
                 "%s: it has no math function that ulpscope knows by name; "
                 "'ulpscope verify --help' shows how to name one yourself",
                 path));
}

/* A header that only declares its functions is linked with the source beside it. */
static bool add_own_source(Spec *spec, const Arguments *arguments, const FoundList *found,
                           Error *error) {
    bool lacks_definition = false;
    for (size_t i = 0; i < found->count; i++)
        lacks_definition |= !found->all[i].is_defined;
    char *source =
        lacks_definition && spec->texts[KEY_LINK] == NULL && spec->texts[KEY_LIBRARY] == NULL
            ? source_beside(arguments->files[0])
            : NULL;
    if (source == NULL)
        return true;
    Text link = {0}; /* with backslashes, since quotes around a whole value are dropped */
    for (const char *next = source; *next != '\0'; next++)
        text_printf(&link, "%s%c", strchr(" \t'\"\\", *next) != NULL ? "\\" : "", *next);
    spec_clear(spec);
    const bool is_good = read_flags(spec, arguments, text_string(&link), error);
    text_clear(&link);
    free(source);
    return is_good;
}

static ExitStatus run_init(const Arguments *arguments, Error *error) {
    const char *folder = argument_value(arguments, "out");
    Spec spec = {0};
    FoundList found = {0};
    Text lines = {0};
    bool is_good =
        (arguments->file_count == 1 ||
         FAIL(error, "ulpscope init: it takes one header, source or library; see --help")) &&
        (folder != NULL || FAIL(error, "ulpscope init: --out DIR is missing")) &&
        read_flags(&spec, arguments, NULL, error) &&
        find_functions(&spec, arguments->files[0], &found, error) &&
        add_own_source(&spec, arguments, &found, error) && folder_create(folder, error) &&
        write_code_lines(&lines, &spec, folder, error);
    if (is_good) {
        const bool has_interval =
            has_argument(arguments, "interval") || is_library(arguments->files[0]);
        Progress progress = {.survey = {&found, folder, text_string(&lines),
                                        has_interval ? spec.texts[KEY_INTERVAL] : NULL},
                             .obstacles = allocate(found.count, sizeof(const char *))};
        is_good =
            write_files(&progress, spec.texts[KEY_LINK] != NULL || spec.texts[KEY_LIBRARY] != NULL,
                        error) &&
            tell(&progress, arguments->files[0], error);
        list_clear(&progress.names);
        text_clear(&progress.files);
        free(progress.obstacles);
    }
    text_clear(&lines);
    found_clear(&found);
    spec_clear(&spec);
    return is_good ? EXIT_HOLDS : EXIT_BAD_INPUT;
}

static const Flag init_flags[] = {
    {"out", "DIR", "where to write the files; none is overwritten", false},
    {"interval", "I", "default: all for a library, else each function's usual one", false},
    {"cflags", "FLAGS", "for the compiler, such as -I and -D", false},
    {"link", "FILES", "more sources, objects, archives or libraries", false},
    {"library", "FILE", "the library that has a header's functions", false},
    {"setup", "CODE", "runs once before the first input", false},
    {"compiler", "COMMAND", "in place of CC and CXX", false},
    {"emulator", "COMMAND", "runs the code, such as 'qemu-aarch64 -L DIR'", false},
    {NULL, NULL, NULL, false}};

const Subcommand init_command = {
    .name = "init",
    .summary = "write a file for each math function of a header or a library",
    .usage = "HEADER-OR-LIBRARY --out DIR [OPTION]...",
    .description =
        "Recognises functions by their names, such as fast_sinf, FastExp2 and\n"
        "_ZGVdN8v_logf, and lists those that it skips. Where a name leaves the type, the\n"
        "purpose or the unit of an angle open, it runs the function at three inputs.",
    .example = "ulpscope init libm.so.6 --out libm\n  ulpscope report libm/*.approx --out report",
    .flags = {init_flags},
    .run = run_init};
