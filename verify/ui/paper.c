#include "base/util/memory.h"
#include "show/text/escape.h"
#include "tools/paper/figures.h"
#include "tools/report/paper_page.h"
#include "tools/report/report.h"
#include "ui/commands.h"
#include "ui/console.h"

static bool draw_figures(const Paper *paper, const char *folder, Error *error) {
    static const char *const formats[] = {"svg", "png", "pdf"};
    Plot figures[PAPER_FIGURES];
    plot_paper(figures, paper);
    bool is_good = true;
    for (int i = 0; i < PAPER_FIGURES; i++)
        is_good = is_good && plot_save(&figures[i], folder, error);
    for (int i = 0; i < PAPER_FIGURES; i++) {
        for (size_t format = 0; format < COUNT_OF(formats); format++)
            is_good = is_good && plot_draw(&figures[i], folder, formats[format], error);
        plot_clear(&figures[i]);
    }
    return is_good;
}

static void say_where(Text *text, const char *what, const char *folder) {
    if (folder == NULL)
        return;
    text_append(text, what);
    escape_terminal(text, folder);
    text_append(text, "\n");
}

static ExitStatus run_paper(const Arguments *arguments, Error *error) {
    const char *folder = argument_value(arguments, "out");
    const char *plots = argument_value(arguments, "plots");
    if (arguments->file_count > 0) {
        error_set(error, "ulpscope paper: it takes no file; see --help");
        return EXIT_BAD_INPUT;
    }
    const SweepOptions options = default_sweep_options();
    Paper *paper = allocate(1, sizeof(Paper));
    bool is_good = paper_check(paper, &options, error) &&
                   (folder == NULL || write_paper_markdown(paper, folder, error)) &&
                   (plots == NULL || draw_figures(paper, plots, error));
    Text changes = {0};
    if (is_good) {
        Page page = {0};
        if (folder == NULL && plots == NULL)
            write_paper_section(&page, paper, NULL);
        say_where(&page.text, "paper.md is in ", folder);
        say_where(&page.text, "The figures are in ", plots);
        paper_list_changes(&changes, paper);
        console_warn(text_string(&changes));
        is_good = console_print(&page.text, error);
    }
    const bool agrees = changes.length == 0;
    text_clear(&changes);
    paper_clear(paper);
    free(paper);
    return !is_good ? EXIT_BAD_INPUT : agrees ? EXIT_HOLDS : EXIT_FINDING;
}

static const Flag paper_flags[] = {
    {"out", "DIR", "write paper.md there, and do not print it", false},
    {"plots", "DIR", "draw the figures there, as SVG, PNG and PDF", false},
    {NULL, NULL, NULL, false}};

const Subcommand paper_command = {
    .name = "paper",
    .summary = "reproduce Bernd Kohler's \"Cheap Sine with < 10^-4 Error\"",
    .usage = "[OPTION]...",
    .description = "Derives the paper's coefficients, and prints each of its numbers beside ours.\n"
                   "It exits with 1 if one no longer agrees as it did.",
    .example = "ulpscope paper --out reports --plots plots",
    .flags = {paper_flags},
    .run = run_paper};
