#include "tools/report/report.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "result/choices.h"
#include "store/result_json.h"
#include "tools/paper/figures.h"
#include "tools/report/choice_page.h"
#include "tools/report/csv.h"
#include "tools/report/overview.h"
#include "tools/report/paper_page.h"
#include "tools/report/result_page.h"
#include "tools/report/summary_page.h"
#include "tools/report/variant_table.h"

#include <sys/stat.h>
#include <unistd.h>

static const char title[] = "Accuracy report";
static const char paper_title[] = "The paper, checked";
static const char link_from_entry[] =
    "<p><a href=\"../index.html#all\">Back to the table</a></p>\n";
static const char link_from_paper[] = "<p><a href=\"index.html\">Back to the report</a></p>\n";

/* Writes the text and clears it. */
static bool write_file(const char *folder, const char *name, const char *extension, Text *text,
                       Error *error) {
    char *path = format_string("%s/%s.%s", folder, name, extension);
    const bool is_written = file_write(path, text, error);
    text_clear(text);
    free(path);
    return is_written;
}

bool write_paper_markdown(const Paper *paper, const char *folder, Error *error) {
    Page page = {0};
    write_paper_section(&page, paper, NULL);
    const bool is_good =
        folder_create(folder, error) && write_file(folder, "paper", "md", &page.text, error);
    text_clear(&page.text);
    return is_good;
}

/* So that an earlier report's figures do not stand for this one. */
static bool write_failure(const char *folder, const Failure *failure, json_t *all, Error *error) {
    json_t *document =
        json_pack("{si so sb so}", "format", JSON_FORMAT, "name", json_text(failure->spec->name),
                  "pass", false, "error", json_text(failure->message));
    json_array_append(all, document);
    Text text = {0};
    json_write(&text, document, true);
    return write_file(folder, failure->spec->name, "json", &text, error);
}

static bool write_numbers(const char *folder, const Entries *entries, Error *error) {
    Text text = {0};
    json_t *all = json_array();
    json_t *errors = json_array();
    bool is_good = folder_create(folder, error);
    for (size_t i = 0; i < entries->count && is_good; i++) {
        const Result *result = entries->results[i];
        write_envelope_csv(&text, result);
        is_good = write_file(folder, result->name, "csv", &text, error);
        if (result->style != STYLE_BODY)
            continue;
        json_write(&text, result_to_json(result), true);
        is_good = is_good && write_file(folder, result->name, "json", &text, error);
        json_array_append_new(all, summary_to_json(result));
    }
    for (size_t i = 0; i < entries->failure_count && is_good; i++)
        is_good = write_failure(folder, &entries->failures[i], errors, error);
    json_write(
        &text,
        json_pack("{si so so}", "format", JSON_FORMAT, "approximations", all, "errors", errors),
        true);
    is_good = is_good && write_file(folder, "summary", "json", &text, error);
    write_summary_csv(&text, entries->results, entries->count);
    is_good = is_good && write_file(folder, "summary", "csv", &text, error);
    text_clear(&text);
    return is_good;
}

/* In one array: those of each result, then of the groups, then of the paper. One without a stem is
 * absent. */
typedef struct {
    Plot *all;
    size_t count;
    Plot *of_groups;
    Plot *of_paper;
} Plots;

static Plots make_plots(const Entries *entries, const Paper *paper) {
    Plots plots = {.count = (RESULT_PLOTS + GROUP_PLOTS) * entries->count + PAPER_FIGURES};
    plots.all = allocate(plots.count, sizeof(Plot));
    plots.of_groups = plots.all + RESULT_PLOTS * entries->count;
    plots.of_paper = plots.of_groups + GROUP_PLOTS * entries->count;
    for (size_t i = 0; i < entries->count; i++)
        if (result_has_figures(entries->results[i]))
            plot_result(plots.all + RESULT_PLOTS * i, entries->results[i]);
    plot_choices(plots.of_groups, entries);
    if (paper != NULL)
        plot_paper(plots.of_paper, paper);
    return plots;
}

/* Ends the page, writes it and clears it. */
static bool write_page(Page *page, const char *folder, const char *name, Error *error) {
    page_end(page);
    char *path = path_join(folder, name);
    const bool is_written = file_write(path, &page->text, error);
    text_clear(&page->text);
    free(path);
    return is_written;
}

static bool write_first_page(bool is_html, const ReportSettings *settings, const Entries *entries,
                             const Plots *plots, Error *error) {
    Page page = {.is_html = is_html};
    page_begin(&page, title);
    page_heading(&page, 1, "top", title);
    write_outcome(&page, entries);
    page_markup(&page,
                "<p>Each name leads to its own figures and plots. <a href=\"#all\">The table of "
                "all</a> is further down.</p>\n");
    if (settings->paper != NULL)
        write_paper_lead(&page, settings->paper, plots->of_paper);
    write_function_list(&page, entries);
    write_variant_table(&page, entries);
    write_choices(&page, entries, plots->of_groups);
    write_summary(&page, entries);
    for (size_t i = 0; i < entries->count && is_html && !entries_have_pages(entries); i++)
        write_result_section(&page, entries->results[i], plots->all + RESULT_PLOTS * i, 2);
    return write_page(&page, settings->folder, is_html ? "index.html" : "summary.md", error);
}

static bool write_entry_pages(const char *folder, const Entries *entries, const Plots *plots,
                              Error *error) {
    char *own_folder = path_join(folder, ENTRY_FOLDER);
    bool is_good = folder_create(own_folder, error);
    free(own_folder);
    for (size_t i = 0; i < entries->count && is_good; i++) {
        Page page = {.is_html = true};
        page_begin(&page, entries->results[i]->name);
        page_markup(&page, link_from_entry);
        write_result_section(&page, entries->results[i], plots->all + RESULT_PLOTS * i, 1);
        char *name = page_path_of(entries->results[i]);
        is_good = write_page(&page, folder, name, error);
        free(name);
    }
    return is_good;
}

static bool write_paper_page(const ReportSettings *settings, const Plots *plots, Error *error) {
    Page page = {.is_html = true};
    page_begin(&page, paper_title);
    page_markup(&page, link_from_paper);
    write_paper_section(&page, settings->paper, plots->of_paper);
    return write_page(&page, settings->folder, "paper.html", error) &&
           write_paper_markdown(settings->paper, settings->folder, error);
}

/* Only a page that a report wrote under this very name has both marks. */
static void remove_own_page(const char *folder, const char *name, const char *link,
                            const char *mark) {
    enum { MOST_BYTES = 1 << 26 };
    char *path = path_join(folder, name);
    struct stat status;
    Text page = {0};
    Error ignored;
    if (lstat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        file_read(path, MOST_BYTES, &page, &ignored) && strstr(text_string(&page), link) != NULL &&
        strstr(page.data, mark) != NULL)
        unlink(path);
    text_clear(&page);
    free(path);
}

static void remove_stale_pages(const ReportSettings *settings, const Entries *entries) {
    List current = {0};
    for (size_t i = 0; i < entries->count && entries_have_pages(entries); i++)
        list_adopt(&current, page_path_of(entries->results[i]));
    char *own_folder = path_join(settings->folder, ENTRY_FOLDER);
    List names = {0};
    folder_list(own_folder, &names);
    for (size_t i = 0; i < names.count; i++) {
        char *name = path_join(ENTRY_FOLDER, names.items[i]);
        char *stem = path_stem(name);
        char *anchor = format_string("id=\"" ANCHOR_PREFIX "%s\"", stem);
        if (ends_with(name, ".html") && !list_has(&current, name))
            remove_own_page(settings->folder, name, link_from_entry, anchor);
        free(anchor);
        free(stem);
        free(name);
    }
    if (settings->paper == NULL)
        remove_own_page(settings->folder, "paper.html", link_from_paper, paper_title);
    list_clear(&names);
    list_clear(&current);
    free(own_folder);
}

bool write_report(const ReportSettings *settings, const Result *results, size_t result_count,
                  const Failure *failures, size_t failure_count, Error *error) {
    Entries entries = {allocate(STYLE_COUNT * result_count, sizeof(const Result *)), 0, failures,
                       failure_count};
    for (size_t i = 0; i < result_count; i++)
        for (const Result *part = &results[i]; part != NULL; part = part->next)
            entries.results[entries.count++] = part;
    sort_results(entries.results, entries.count);
    bool is_good = write_numbers(settings->folder, &entries, error);
    if (settings->paper != NULL)
        move_to_front(&entries, "sin");
    const Plots plots = make_plots(&entries, settings->paper);
    is_good = is_good && write_first_page(false, settings, &entries, &plots, error);
    Error drawing_error;
    bool is_drawn = true;
    for (Plot *plot = plots.all; plot < plots.all + plots.count && is_good; plot++) {
        is_good = plot->stem == NULL || plot_save(plot, settings->plot_folder, error);
        is_drawn = is_drawn && (plot->stem == NULL || !is_good ||
                                plot_draw(plot, settings->plot_folder, "svg", &drawing_error));
    }
    is_good = is_good && (settings->paper == NULL || write_paper_page(settings, &plots, error)) &&
              (!entries_have_pages(&entries) ||
               write_entry_pages(settings->folder, &entries, &plots, error)) &&
              write_first_page(true, settings, &entries, &plots, error);
    if (is_good)
        remove_stale_pages(settings, &entries);
    for (size_t i = 0; i < plots.count; i++)
        plot_clear(&plots.all[i]);
    free(plots.all);
    free(entries.results);
    return is_good &&
           (is_drawn ||
            FAIL(error,
                 "%s\nThe numbers, the page and the plots' scripts are written, in %s and %s",
                 drawing_error.message, settings->folder, settings->plot_folder));
}
