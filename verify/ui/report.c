#include "tools/report/report.h"

#include "base/util/memory.h"
#include "base/util/unicode.h"
#include "result/conclusion.h"
#include "result/measure.h"
#include "show/text/escape.h"
#include "show/text/phrases.h"
#include "store/cache.h"
#include "tools/explain/explain.h"
#include "tools/gate/baselines.h"
#include "tools/timing/timing.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"

static bool print_line(const Result *result, Error *error) {
    const Palette palette = console_palette();
    Text text = {0};
    text_printf(&text, "%s%s%s  ", result->passes ? palette.good : palette.bad,
                result->passes ? "pass" : "FAIL", palette.plain);
    char *name = format_string("%-22s", result->name);
    escape_terminal(&text, name);
    free(name);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        if (result->has_maximum[metric])
            text_printf(&text, metric == METRIC_ULP ? " %s %s%s" : " %s %s%-10s",
                        metric == METRIC_ULP && !type_is_floating(&result->spec->numerics.result)
                            ? "lsb"
                            : metric_names[metric],
                        bound_mark(result), rounded(result_maximum(result, metric), 4).text);
    text_append(&text, result->behaviour.is_partial ? ", partial" : "");
    text_append(&text, result_rests_on_assumption(result) ? ", not proved\n" : "\n");
    return console_print(&text, error) && (result->next == NULL || print_line(result->next, error));
}

static bool analyse(Result *result, Spec *spec, SweepOptions options, const char *cache,
                    Error *error) {
    options.observer = console_observer(spec);
    options.wants_averages = true;
    Measurement measurement;
    measurement_init(&measurement, spec);
    CacheUse use;
    const bool is_good = measure_with_cache(&measurement, cache, &options, &use, error) &&
                         conclude(result, &measurement, &options, EXACT_ALWAYS, error);
    if (use.warning.message[0] != '\0')
        console_warn(use.warning.message);
    measurement_clear(&measurement);
    options.is_quick = true; /* Sweeps of each change would take longer than all the rest. */
    if (is_good && can_explain(spec, &(Error){0}))
        result->explanation = explain_worst(result, &options);
    return is_good;
}

typedef struct {
    Result *results;
    size_t count;
    Failure *failures;
    size_t failure_count;
} Outcomes;

/* A time that cannot be had leaves the errors as they are. */
static void add_speed(Result *result, const Arguments *arguments, const SweepOptions *options) {
    bool has_fault;
    Error problem;
    result->speed = measure_speed(result->spec, argument_value(arguments, "formula-cflags"),
                                  options, &has_fault, &problem);
    if (result->speed == NULL)
        console_warn(problem.message);
    else
        console_warn_of_speed(result->name, result->speed);
}

/* One that cannot be verified stops no other. */
static bool add_outcome(Outcomes *outcomes, Spec *spec, const Arguments *arguments,
                        const SweepOptions *options, Error *error) {
    Result *result = &outcomes->results[outcomes->count];
    Error problem;
    if (!analyse(result, spec, *options, argument_value(arguments, "cache"), &problem)) {
        result_clear(result);
        console_warn(problem.message);
        outcomes->failures[outcomes->failure_count++] =
            (Failure){spec, utf8_repair(problem.message)};
        return true;
    }
    outcomes->count++;
    if (has_argument(arguments, "time") && !result_has_fault(result))
        add_speed(result, arguments, options);
    return print_line(result, error);
}

static bool is_name_of_part_free(const Specs *specs, const Spec *spec, CallStyle style,
                                 Error *error) {
    char *name = name_of_part(spec, style);
    bool is_free = true;
    for (const Spec *other = specs->specs; other < specs->specs + specs->count && is_free; other++)
        is_free = strcmp(other->name, name) != 0 ||
                  FAIL(error, "%s: it has the name of the %s of %s; rename one of them",
                       other->path, style_names[style], spec->path);
    free(name);
    return is_free;
}

static bool check_names(const Specs *specs, Error *error) {
    for (const Spec *spec = specs->specs; spec < specs->specs + specs->count; spec++)
        if (strcmp(spec->name, "summary") == 0)
            return FAIL(error, "ulpscope report: 'summary' is the name of the report's own table; "
                               "rename the approximation");
    for (const Spec *spec = specs->specs; spec < specs->specs + specs->count; spec++)
        for (CallStyle style = STYLE_BODY + 1; style < STYLE_COUNT; style++)
            if (spec_has_style(spec, style) && !is_name_of_part_free(specs, spec, style, error))
                return false;
    return true;
}

static bool spares_baselines(const Specs *specs, const char *folder, Error *error) {
    bool is_good = true;
    for (size_t i = 0; i <= specs->count && is_good; i++) {
        char *path = baseline_path(folder, i < specs->count ? specs->specs[i].name : "summary");
        is_good =
            !was_written_as_baseline(path) ||
            FAIL(error, "%s: the report would replace this baseline; give another --out", path);
        free(path);
    }
    return is_good;
}

static ExitStatus write_files(const Arguments *arguments, const SweepOptions *options,
                              const Outcomes *outcomes, Error *error) {
    const char *folder = argument_value(arguments, "out");
    char *usual_plots = format_string("%s/plots", folder);
    Paper *paper = has_argument(arguments, "paper") ? allocate(1, sizeof(Paper)) : NULL;
    const ReportSettings settings = {
        folder, has_argument(arguments, "plots") ? argument_value(arguments, "plots") : usual_plots,
        paper};
    bool is_good = (paper == NULL || paper_check(paper, options, error)) &&
                   write_report(&settings, outcomes->results, outcomes->count, outcomes->failures,
                                outcomes->failure_count, error);
    Text text = {0};
    if (paper != NULL && is_good)
        paper_list_changes(&text, paper);
    bool passes = text.length == 0;
    for (size_t i = 0; i < outcomes->count; i++)
        passes &= outcomes->results[i].passes;
    text_append(&text, "Open ");
    escape_terminal(&text, folder);
    text_append(&text, "/index.html\n");
    is_good =
        is_good && console_print(&text, error) &&
        (outcomes->failure_count == 0 ||
         FAIL(error, "ulpscope report: %zu of %zu could not be verified; the report has the others",
              outcomes->failure_count, outcomes->failure_count + outcomes->count));
    text_clear(&text);
    if (paper != NULL)
        paper_clear(paper);
    free(paper);
    free(usual_plots);
    return !is_good ? EXIT_BAD_INPUT : passes ? EXIT_HOLDS : EXIT_FINDING;
}

static ExitStatus run_report(const Arguments *arguments, Error *error) {
    SweepOptions options;
    Specs specs = {0};
    bool is_good =
        (has_argument(arguments, "out") || FAIL(error, "ulpscope report: --out DIR is missing")) &&
        read_sweep_options(&options, arguments, error) && specs_load(&specs, arguments, error) &&
        check_names(&specs, error) && specs_have_distinct_names(&specs, error) &&
        spares_baselines(&specs, argument_value(arguments, "out"), error);
    Outcomes outcomes = {.results = allocate(specs.count, sizeof(Result)),
                         .failures = allocate(specs.count, sizeof(Failure))};
    for (size_t i = 0; i < specs.count && is_good; i++)
        is_good = add_outcome(&outcomes, &specs.specs[i], arguments, &options, error);
    is_good = is_good &&
              (outcomes.count > 0 ||
               FAIL(error, "ulpscope report: nothing could be verified, so no report is written"));
    const ExitStatus status =
        is_good ? write_files(arguments, &options, &outcomes, error) : EXIT_BAD_INPUT;
    for (size_t i = 0; i < outcomes.count; i++)
        result_clear(&outcomes.results[i]);
    for (size_t i = 0; i < outcomes.failure_count; i++)
        free(outcomes.failures[i].message);
    free(outcomes.failures);
    free(outcomes.results);
    specs_clear(&specs);
    return status;
}

static const Flag report_flags[] = {
    {"out", "DIR", "where to write the page and the tables", false},
    {"plots", "DIR", "where to write the plots; default: plots in that folder", false},
    {"cache", "DIR", "keep sweeps there, and redo only those that changed", false},
    {"time", NULL, "plot error against measured time, which varies", false},
    FORMULA_CFLAGS_FLAG,
    {"paper", NULL, "add the check of the paper", false},
    {"quick", NULL, "take a sample; its figures are lower bounds", false},
    {NULL, NULL, NULL, false}};

const Subcommand report_command = {
    .name = "report",
    .summary = "write tables, plots and a web page that compare approximations",
    .usage = "FILE... --out DIR [OPTION]...",
    .description =
        "Verifies each file and writes index.html, summary.md, summary.json, summary.csv,\n"
        "NAME.json and NAME.csv, and each plot with its gnuplot script and data.",
    .example = "ulpscope report approx/*.approx --out reports",
    .flags = {report_flags, definition_flags, sweep_flags},
    .run = run_report};
