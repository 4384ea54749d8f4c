#include "base/system/file.h"
#include "base/util/memory.h"
#include "result/conclusion.h"
#include "show/text/escape.h"
#include "store/cache.h"
#include "store/result_json.h"
#include "tools/gate/baselines.h"
#include "tools/gate/ci_formats.h"
#include "tools/gate/lost_inputs.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"

#include <errno.h>
#include <sys/stat.h>

/* What has come of reading one file. */
typedef struct {
    size_t end;    /* of its entries among the Specs */
    char *problem; /* NULL unless it could not be read */
} Loaded;

typedef struct {
    const char *folder;
    const char *cache; /* may be NULL */
    const char *junit_path;
    bool updates;
    bool is_strict;
    bool wants_all;
    bool is_under_actions;
    SweepOptions options;
    Document flags; /* that replace lines of the files */
    GivenFiles files;
    Specs specs;
    Loaded *loaded;          /* for each file */
    Comparison *comparisons; /* of the entries, and then of baselines without one */
    size_t count;
    size_t sampled; /* of those */
    size_t recalled;
    Text *new_baselines; /* one for each Spec */
} Gate;

static Comparison *add_comparison(Gate *gate) {
    gate->comparisons = grow(gate->comparisons, gate->count, sizeof(Comparison));
    return &gate->comparisons[gate->count++];
}

static bool is_newer_format(const char *path) {
    Error problem;
    json_t *document = json_read_document(path, &problem);
    json_decref(document);
    return document == NULL && ends_with(problem.message, "upgrade it");
}

/* A file's baseline, or why there is none. */
typedef struct {
    char *path;
    bool is_loaded;
    Baseline baseline;
    Error problem;
    Evidence evidence[STYLE_COUNT];
} Earlier;

/* An update shows what it is about to accept, but only a requirement can stop it. */
static void compare(const Gate *gate, const Result *result, const Earlier *earlier,
                    Comparison *comparison) {
    comparison_init(comparison, result);
    const size_t own_failures = comparison->failures.length;
    char *own_notes = copy_string(text_string(&comparison->notes));
    const bool is_loaded = earlier->is_loaded;
    if (is_loaded)
        compare_with_baseline(comparison, result, &earlier->baseline, earlier->evidence,
                              gate->is_strict);
    else if (is_newer_format(earlier->path))
        text_printf(&comparison->failures, "%s\n", earlier->problem.message);
    else if (gate->updates && earlier->baseline.has_unread_witness)
        text_printf(&comparison->failures,
                    "%s\n--update would lose them; mend them, or delete the baseline\n",
                    earlier->problem.message);
    else if (gate->updates && file_exists(earlier->path))
        text_printf(&comparison->notes, "%s\n--update replaces it\n", earlier->problem.message);
    else if (!gate->updates)
        text_printf(&comparison->failures, "%s\n--update writes a new one\n",
                    earlier->problem.message);
    if (gate->updates && is_loaded && own_failures == 0) {
        text_clear(&comparison->notes);
        text_printf(&comparison->notes, "%s%s", own_notes, text_string(&comparison->failures));
        text_clear(&comparison->failures);
        comparison->input = (Numeral){""};
    }
    if (is_loaded)
        phrase_lost_witnesses(&comparison->notes, result, &earlier->baseline);
    free(own_notes);
}

static bool annotate(const Gate *gate, const Comparison *comparison, Error *error) {
    Text command = {0};
    if (gate->is_under_actions)
        write_annotation(&command, comparison);
    return console_print_command(&command, error);
}

/* The cause of an error goes where all errors go. */
static bool print_comparison(const Gate *gate, const Comparison *comparison, const char *pass_word,
                             Error *error) {
    const Palette palette = console_palette();
    const bool fails = comparison_fails(comparison);
    Text text = {0};
    text_printf(&text, "%s%-5s%s ", fails ? palette.bad : palette.good,
                comparison->is_error ? "ERROR"
                : fails              ? "FAIL"
                                     : pass_word,
                palette.plain);
    const bool is_own_line = strcmp(comparison->argument, comparison->path) == 0;
    escape_terminal(&text, comparison->argument);
    if (fails && !is_own_line) {
        text_append(&text, ", at ");
        escape_terminal(&text, comparison->path);
    }
    if (fails)
        text_printf(&text, ":%d", comparison->line);
    if (comparison->figure.length > 0)
        text_printf(&text, "  %s", comparison->figure.data);
    text_append(&text, "\n");
    Text description = {0};
    comparison_describe(&description, comparison);
    if (!comparison->is_error)
        terminal_lines(&text, text_string(&description), strlen("FAIL  "), strlen("FAIL  "));
    const bool is_printed = console_print(&text, error);
    if (comparison->is_error)
        console_warn(text_string(&description));
    text_clear(&description);
    return is_printed && annotate(gate, comparison, error);
}

static bool analyse(const Gate *gate, const Spec *spec, const SweepOptions *options, Result *result,
                    CacheUse *use, Error *error) {
    Measurement measurement;
    measurement_init(&measurement, spec);
    const bool is_good = measure_with_cache(&measurement, gate->cache, options, use, error) &&
                         conclude(result, &measurement, options, EXACT_IF_REQUIRED, error);
    if (use->warning.message[0] != '\0')
        console_warn(use->warning.message);
    measurement_clear(&measurement);
    return is_good;
}

/* An entry that cannot be checked stops no other. */
static bool check_entry(Gate *gate, size_t index, Error *error) {
    Spec *spec = &gate->specs.specs[index];
    Comparison *comparison = add_comparison(gate);
    Result result = {0};
    Error problem;
    Earlier earlier = {.path = baseline_path(gate->folder, spec->name)};
    earlier.is_loaded = baseline_load(&earlier.baseline, earlier.path, &earlier.problem);
    SweepOptions options = gate->options;
    if (earlier.is_loaded)
        options.hints = hints_from_baseline(&earlier.baseline, spec, options.is_quick);
    options.observer = console_observer(spec);
    CacheUse use;
    if (analyse(gate, spec, &options, &result, &use, &problem) &&
        (!earlier.is_loaded ||
         gather_evidence(earlier.evidence, &result, &earlier.baseline, &options, &problem))) {
        compare(gate, &result, &earlier, comparison);
        text_append(&comparison->figure, use.is_recalled ? " (cached)" : "");
        gate->recalled += use.is_recalled;
        gate->sampled += result.is_quick;
        json_write(&gate->new_baselines[index], baseline_to_json(&result), true);
    } else {
        comparison_init_error(comparison, spec, problem.message);
    }
    places_clear(&options.hints.witnesses);
    baseline_clear(&earlier.baseline);
    free(earlier.path);
    result_clear(&result);
    return print_comparison(gate, comparison, "pass", error);
}

static bool check_file(Gate *gate, size_t index, Error *error) {
    const Loaded *loaded = &gate->loaded[index];
    if (loaded->problem != NULL) {
        Comparison *comparison = add_comparison(gate);
        comparison_init_bare(comparison, gate->files.all[index].path, loaded->problem);
        return print_comparison(gate, comparison, "pass", error);
    }
    const size_t first = index > 0 ? loaded[-1].end : 0;
    warn_of_specs(gate->specs.specs + first, loaded->end - first);
    bool is_good = true;
    for (size_t i = first; i < loaded->end && is_good; i++)
        is_good = check_entry(gate, i, error);
    return is_good;
}

/* Whether a file beside a given one could have this baseline, and is not given itself. */
static bool has_neighbour(const GivenFile *file, const char *baseline) {
    const char *last = strrchr(baseline, '/') != NULL ? strrchr(baseline, '/') + 1 : baseline;
    char *stem = path_stem(file->path);
    char *folder = path_folder(file->path);
    const char *own = strrchr(file->path, '/') != NULL ? strrchr(file->path, '/') + 1 : file->path;
    char *name = copy_string(last);
    bool has = false;
    for (char *mark = strchr(name, '\0'); mark != NULL && !has; mark = strrchr(name, '@')) {
        *mark = '\0';
        char *neighbour = format_string("%s/%s%s", folder, name, own + strlen(stem));
        has = file_exists(neighbour);
        free(neighbour);
    }
    free(name);
    free(folder);
    free(stem);
    return has;
}

/* A baseline of a file that is given whole needs its variant. Without --complete, any other may be
 * that of a file nearby, or in another folder. */
static bool is_orphan(const Gate *gate, const char *baseline) {
    for (size_t i = 0; i < gate->specs.count; i++)
        if (strcmp(gate->specs.specs[i].name, baseline) == 0)
            return false;
    bool is_nearby = strchr(baseline, '/') != NULL;
    bool has_lost_variant = false;
    for (size_t i = 0; i < gate->files.count; i++) {
        const GivenFile *file = &gate->files.all[i];
        const bool is_own = is_name_of_entry(baseline, file->name);
        if (is_own && gate->loaded[i].problem != NULL)
            return false;
        has_lost_variant |= is_own && strcmp(file->argument, file->path) == 0;
        is_nearby |= has_neighbour(file, baseline);
    }
    return gate->wants_all || has_lost_variant || !is_nearby;
}

/* Only under --complete does one count among the comparisons. */
static bool check_orphans(Gate *gate, Error *error) {
    List names = {0};
    list_baselines(gate->folder, &names);
    bool is_good = true;
    for (size_t i = 0; i < names.count && is_good; i++) {
        if (!is_orphan(gate, names.items[i]))
            continue;
        Comparison note;
        Comparison *comparison = gate->wants_all ? add_comparison(gate) : &note;
        char *path = baseline_path(gate->folder, names.items[i]);
        comparison_init_bare(comparison, path, NULL);
        free(path);
        text_printf(
            gate->wants_all ? &comparison->failures : &comparison->notes,
            "no %s was given for this baseline; if that is gone for good, delete the baseline\n",
            strchr(names.items[i], '@') != NULL ? "variant" : "file");
        is_good = print_comparison(gate, comparison, "note", error);
        if (!gate->wants_all)
            comparison_clear(&note);
    }
    list_clear(&names);
    return is_good;
}

static bool write_baselines(const Gate *gate, Error *error) {
    bool is_good = true;
    for (size_t i = 0; i < gate->specs.count && is_good; i++) {
        char *path = baseline_path(gate->folder, gate->specs.specs[i].name);
        is_good = baseline_write(path, &gate->new_baselines[i], error);
        free(path);
    }
    return is_good;
}

/* The file is first written before any source is known, and a shell's pattern after --junit gives
 * it the first match. So only a file that may be an earlier report is replaced. */
static bool check_junit_path(const char *path, Error *error) {
    static const char start[] = "<?xml";
    Text old = {0};
    Error ignored;
    struct stat status;
    if (!ends_with(path, ".xml") && stat(path, &status) == 0 && S_ISREG(status.st_mode))
        file_read(path, sizeof start, &old, &ignored);
    const bool is_free =
        !ends_with(path, ".approx") && (old.length == 0 || starts_with(old.data, start));
    text_clear(&old);
    return is_free || FAIL(error,
                           "--junit: %s is not an XML file, so it is not replaced. Give a name "
                           "such as junit.xml",
                           path);
}

static bool write_junit_file(const Gate *gate, const Comparison *comparisons, size_t count,
                             Error *error) {
    if (gate->junit_path == NULL)
        return true;
    Text text = {0};
    write_junit(&text, comparisons, count);
    char *folder = path_folder(gate->junit_path);
    const bool is_good = check_junit_path(gate->junit_path, error) &&
                         folder_create(folder, error) && file_write(gate->junit_path, &text, error);
    free(folder);
    text_clear(&text);
    return is_good;
}

/* So that the last run's green file never stands for this one. */
static bool write_junit_error(const Gate *gate, const char *message, Error *error) {
    Comparison whole;
    comparison_init_bare(&whole, "ulpscope", message);
    const bool is_good = write_junit_file(gate, &whole, 1, error);
    comparison_clear(&whole);
    return is_good;
}

/* The runner owns this file, and other steps' text may be in it, so it is appended to. */
static bool append_step_summary(const Gate *gate, Error *error) {
    const char *path = getenv("GITHUB_STEP_SUMMARY");
    if (!gate->is_under_actions || path == NULL || path[0] == '\0')
        return true;
    Text text = {0};
    write_step_summary(&text, gate->comparisons, gate->count);
    FILE *file = fopen(path, "a");
    bool is_written = file != NULL && fputs(text_string(&text), file) >= 0;
    is_written = file != NULL && fclose(file) == 0 && is_written;
    const int cause = errno;
    text_clear(&text);
    return is_written ||
           FAIL(error, "%s: cannot write the step summary: %s", path, strerror(cause));
}

static bool finish(const Gate *gate, Error *error) {
    const size_t failures = count_failures(gate->comparisons, gate->count);
    if ((gate->updates && failures == 0 && !write_baselines(gate, error)) ||
        !write_junit_file(gate, gate->comparisons, gate->count, error) ||
        !append_step_summary(gate, error))
        return false;
    Text text = {0};
    text_printf(&text, "%zu of %zu %s", gate->count - failures, gate->count,
                gate->count == 1 ? "approximation holds" : "approximations hold");
    if (gate->recalled > 0)
        text_printf(&text, " (%zu cached)", gate->recalled);
    if (gate->sampled > 0)
        text_printf(&text, "; %zu only on a sample and the baseline's witnesses", gate->sampled);
    text_append(&text, !gate->updates  ? "\n"
                       : failures == 0 ? "; the baselines are up to date\n"
                                       : ", so no baseline was written\n");
    return console_print(&text, error);
}

/* A file keeps the name that its baselines have, whichever others are given with it. */
static bool load_files(Gate *gate, const Arguments *arguments, Error *error) {
    GivenFiles *files = &gate->files;
    *files = list_given_files(arguments, &gate->flags);
    for (GivenFile *file = files->all; file < files->all + files->count; file++) {
        char *name = name_in_baselines(gate->folder, file->path);
        if (name != NULL) {
            free(file->name);
            file->name = name;
        }
    }
    tell_names_apart(files, '/');
    gate->loaded = allocate(files->count, sizeof(Loaded));
    for (size_t i = 0; i < files->count; i++) {
        Error problem;
        if (!specs_add(&gate->specs, files->all[i].argument, files->all[i].name, &gate->flags,
                       &problem))
            gate->loaded[i].problem = copy_string(problem.message);
        gate->loaded[i].end = gate->specs.count;
    }
    gate->new_baselines = allocate(gate->specs.count, sizeof(Text));
    return specs_have_distinct_names(&gate->specs, error) &&
           (files->count > 0 || FAIL(error, NO_APPROXIMATION));
}

static bool check_flags_agree(const Gate *gate, Error *error) {
    if (gate->updates && gate->options.is_quick)
        return FAIL(error, "ulpscope check: a baseline needs a full run; drop --quick or --update");
    return gate->cache == NULL ||
           !(strcmp(gate->cache, gate->folder) == 0 || is_same_file(gate->cache, gate->folder)) ||
           FAIL(error, "ulpscope check: --cache needs another folder than --baseline");
}

static bool run_gate(Gate *gate, const Arguments *arguments, Error *error) {
    bool is_good =
        (gate->folder != NULL || FAIL(error, "ulpscope check: --baseline DIR is missing")) &&
        read_sweep_options(&gate->options, arguments, error) && check_flags_agree(gate, error) &&
        document_from_flags(&gate->flags, arguments, error) && load_files(gate, arguments, error);
    for (size_t i = 0; i < gate->files.count && is_good; i++)
        is_good = check_file(gate, i, error);
    return is_good && check_orphans(gate, error) && finish(gate, error);
}

static ExitStatus run_check(const Arguments *arguments, Error *error) {
    const char *actions = getenv("GITHUB_ACTIONS");
    Gate gate = {.folder = argument_value(arguments, "baseline"),
                 .cache = argument_value(arguments, "cache"),
                 .junit_path = argument_value(arguments, "junit"),
                 .updates = has_argument(arguments, "update"),
                 .is_strict = has_argument(arguments, "strict"),
                 .wants_all = has_argument(arguments, "complete"),
                 .is_under_actions = actions != NULL && strcmp(actions, "true") == 0};
    Error ignored;
    const bool is_good = write_junit_error(&gate, "the check did not run to its end", error) &&
                         run_gate(&gate, arguments, error);
    const size_t errors = count_errors(gate.comparisons, gate.count);
    const bool passes = count_failures(gate.comparisons, gate.count) == 0;
    if (!is_good)
        write_junit_error(&gate, error->message, &ignored);
    else if (errors > 0)
        error_set(error, "ulpscope check: %zu file%s could not be checked", errors,
                  errors == 1 ? "" : "s");
    for (size_t i = 0; i < gate.count; i++)
        comparison_clear(&gate.comparisons[i]);
    for (size_t i = 0; i < gate.specs.count; i++)
        text_clear(&gate.new_baselines[i]);
    for (size_t i = 0; i < gate.files.count; i++)
        free(gate.loaded[i].problem);
    free(gate.loaded);
    specs_clear(&gate.specs);
    given_files_clear(&gate.files);
    document_clear(&gate.flags);
    free(gate.new_baselines);
    free(gate.comparisons);
    return !is_good || errors > 0 ? EXIT_BAD_INPUT : passes ? EXIT_HOLDS : EXIT_FINDING;
}

static const Flag check_flags[] = {
    {"baseline", "DIR", "where NAME.json is kept for each file", false},
    {"update", NULL, "write the baselines, unless a requirement fails", false},
    {"strict", NULL, "fail on any changed result bit", false},
    {"complete", NULL, "fail if a baseline has no file among those given", false},
    {"cache", "DIR", "keep each sweep there, and skip what has not changed", false},
    {"quick", NULL, "try only a sample and the baseline's witnesses", false},
    GATE_FLAG,
    INPUTS_FLAG,
    {"junit", "FILE", "also write JUnit XML", false},
    {NULL, NULL, NULL, false}};

const Subcommand check_command = {
    .name = "check",
    .summary = "fail if an approximation has become worse than its baseline",
    .usage = "FILE... --baseline DIR [OPTION]...",
    .description =
        "Sweeps or searches each file, applies its requirements and compares it with its\n"
        "baseline. It fails when a maximum or a count of mismatches grows, the interval\n"
        "shrinks, a requirement is loosened or no longer proved, the reference, a type or\n"
        "the mode changes, or the baseline cannot be used.",
    .example = "ulpscope check approx/*.approx --baseline baselines --update\n  ulpscope check "
               "approx/*.approx --baseline baselines",
    .flags = {check_flags, sweep_flags},
    .run = run_check};
