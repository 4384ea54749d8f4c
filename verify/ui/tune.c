#include "base/system/file.h"
#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "definition/limits.h"
#include "show/text/phrases.h"
#include "tools/tune/tune_text.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"

static bool read_metric(Metric *metric, const Spec *spec, const Arguments *arguments,
                        Error *error) {
    const char *name = argument_value(arguments, "error");
    *metric = main_metric(spec);
    for (Metric known = 0; known < METRIC_COUNT && name != NULL; known++) {
        *metric = known;
        if (strcmp(name, metric_names[known]) == 0)
            return true;
    }
    return name == NULL || FAIL(error, "--error: '%s' is not abs, rel or ulp", name);
}

static bool read_kept(List *kept, const Spec *spec, const Arguments *arguments, Error *error) {
    for (const Option *option = arguments->options;
         option < arguments->options + arguments->option_count; option++) {
        if (strcmp(option->flag->name, "keep") != 0)
            continue;
        if (document_find(&spec->document, SECTION_LET, option->value) == NULL)
            return FAIL(error, "--keep: %s has no [let] name '%s'", spec->path, option->value);
        list_add(kept, option->value);
    }
    return true;
}

static void write_names(Text *text, const char *start, const List *names) {
    for (size_t i = 0; i < names->count; i++)
        text_printf(text, "%s%s%s", i == 0 ? start : ", ", names->items[i],
                    i + 1 == names->count ? ".\n" : "");
}

static void write_heading(Text *text, const Spec *spec, Metric metric, const TunedText *tuned) {
    const char *found = spec_is_searched(spec) ? " that a search finds" : "";
    if (tuned->changed.count == 0)
        text_printf(text, "# ulpscope tune found no better values. The largest %s error%s is %s.\n",
                    metric_title(spec, metric), found, rounded(tuned->tuning.tuned_error, 7).text);
    else
        text_printf(text,
                    "# ulpscope tune took the largest %s error%s from %s to %s.\n# Any figure in a "
                    "remark below is from before that.\n",
                    metric_title(spec, metric), found, rounded(tuned->tuning.rounded_error, 7).text,
                    rounded(tuned->tuning.tuned_error, 7).text);
    write_names(text, "# Changed: ", &tuned->changed);
    write_names(text, "# Not tunable: ", &tuned->held);
    text_append(text, "\n");
}

static ExitStatus print_tuned(const Spec *spec, const char *text, const TuneSettings *settings,
                              Error *error) {
    TunedText tuned;
    ExitStatus status = EXIT_BAD_INPUT;
    const bool is_tuned = tune_text(&tuned, spec, text, settings, error);
    if (is_tuned && isinf(tuned.tuning.tuned_error)) {
        console_warn("ulpscope tune: the formula has a fault, or a NaN or infinity that does not "
                     "match, so it has no largest error to lower; verify shows where");
        status = EXIT_FINDING;
    } else if (is_tuned) {
        Text file = {0};
        write_heading(&file, spec, settings->metric, &tuned);
        text_append(&file, text_string(&tuned.text));
        status = !console_print(&file, error) ? EXIT_BAD_INPUT
                 : tuned.tuning.passes        ? EXIT_HOLDS
                                              : EXIT_FINDING;
        if (status == EXIT_FINDING)
            console_warn("ulpscope tune: a requirement still fails; verify shows where");
    }
    tuned_text_clear(&tuned);
    return status;
}

static ExitStatus run_tune(const Arguments *arguments, Error *error) {
    SweepOptions options;
    Spec spec = {0};
    List kept = {0};
    Text bytes = {0};
    TuneSettings settings = {&options, .thoroughness = TUNE_FULLY, .kept = &kept};
    const bool is_good = (arguments->file_count == 1 ||
                          FAIL(error, "ulpscope tune: it takes one file; see --help")) &&
                         read_sweep_options(&options, arguments, error) &&
                         spec_load(&spec, arguments->files[0], NULL, error) &&
                         (spec_has_formula(&spec) ||
                          FAIL_AT(error, spec_entry(&spec, spec_candidate_key(&spec)), AT_KEY,
                                  "only the constants of a formula can be tuned")) &&
                         read_metric(&settings.metric, &spec, arguments, error) &&
                         read_kept(&kept, &spec, arguments, error) &&
                         file_read(spec.path, MAX_FILE_BYTES, &bytes, error);
    char *text = is_good ? decode_text(&bytes) : NULL;
    ExitStatus status = EXIT_BAD_INPUT;
    if (is_good && (text == NULL || bytes.length == 0)) {
        error_set(error, "%s: it cannot be read twice; give a plain file", spec.path);
    } else if (is_good) {
        warn_of_specs(&spec, 1);
        options.observer = console_observer(&spec);
        status = print_tuned(&spec, text, &settings, error);
    }
    free(text);
    text_clear(&bytes);
    list_clear(&kept);
    spec_clear(&spec);
    return status;
}

static const Flag tune_flags[] = {
    {"keep", "NAME", "leave this constant as it is; repeatable", true},
    {"error", "KIND", "abs, rel or ulp; default: that of the first limit", false},
    {NULL, NULL, NULL, false}};

const Subcommand tune_command = {
    .name = "tune",
    .summary = "find better values for the named constants of a formula",
    .usage = "FILE [OPTION]...",
    .description =
        "Lowers the largest error of the formula as the machine computes it, and prints\n"
        "the file with the new values. It breaks no requirement that the file meets.",
    .example = "ulpscope tune approx/sin-chebyshev.approx > tuned.approx",
    .flags = {tune_flags, sweep_flags},
    .run = run_tune};
