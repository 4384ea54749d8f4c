#include "tools/diff/diff_output.h"
#include "tools/diff/diff_plot.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/inputs.h"
#include "ui/picture.h"

static bool draw(const Diff *diff, const char *path, Error *error) {
    if (path == NULL)
        return true;
    if (!diff_has_figures(diff)) {
        console_warn("--plot: there is nothing to draw, because the sweep did not end");
        return true;
    }
    if (strcmp(path, "-") == 0) {
        Text text = {0};
        sketch_diff(&text, diff);
        return console_print(&text, error);
    }
    Plot plot;
    plot_diff(&plot, diff);
    const bool is_good = plot_export(&plot, path, error);
    plot_clear(&plot);
    return is_good;
}

static bool print(const Diff *diff, const Arguments *arguments, Error *error) {
    Text text = {0};
    if (has_argument(arguments, "json"))
        json_write(&text, diff_to_json(diff), true);
    else
        terminal_diff(&text, diff, console_palette());
    return console_print(&text, error) && draw(diff, argument_value(arguments, "plot"), error);
}

static bool load_sides(Specs *specs, const Arguments *arguments, Error *error) {
    if (arguments->file_count == 0 || arguments->file_count > 2)
        return FAIL(error, "ulpscope diff: it takes two files or variants; see --help");
    if (!specs_load(specs, arguments, error))
        return false;
    for (size_t i = 0; i < specs->count && specs->count > 2; i++)
        if (specs->specs[i].variant != NULL)
            return FAIL(error,
                        "ulpscope diff: these stand for %zu approximations; pick two, as in %s@%s",
                        specs->count, specs->specs[i].path, specs->specs[i].variant);
    return specs->count == 2 ||
           FAIL(error, "ulpscope diff: it takes two files or variants; see --help");
}

static ExitStatus run_diff(const Arguments *arguments, Error *error) {
    SweepOptions options;
    Specs specs = {0};
    Diff diff = {0};
    bool is_good = read_sweep_options(&options, arguments, error) &&
                   load_sides(&specs, arguments, error) && check_picture_flag(arguments, 1, error);
    if (is_good) {
        options.observer = console_observer(specs.specs);
        is_good = diff_specs(&diff, &specs.specs[0], &specs.specs[1], options, error) &&
                  print(&diff, arguments, error);
    }
    const ExitStatus status = !is_good                 ? EXIT_BAD_INPUT
                              : diff_finds_same(&diff) ? EXIT_HOLDS
                                                       : EXIT_FINDING;
    diff_clear(&diff);
    specs_clear(&specs);
    return status;
}

static const Flag diff_flags[] = {
    {"json", NULL, "print JSON", false},
    {"plot", "FILE", "where each is nearer: .svg, .png, .pdf, or - for text", false},
    {"quick", NULL, "take a sample, so that more may differ", false},
    {NULL, NULL, NULL, false}};

const Subcommand diff_command = {
    .name = "diff",
    .summary = "compare the results of two approximations, input by input",
    .usage = "A B [OPTION]...",
    .description =
        "A and B are files, or variants as FILE@VARIANT, with the same reference and\n"
        "inputs. It counts the results that differ, and those at which each is nearer to\n"
        "the reference. It exits with 0 if all are the same, and else with 1. A flag\n"
        "replaces the line of both.",
    .example = "ulpscope diff sin.approx@gcc sin.approx@clang --plot diff.svg",
    .flags = {diff_flags, definition_flags, sweep_flags},
    .run = run_diff};
