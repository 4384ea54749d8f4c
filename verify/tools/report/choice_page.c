#include "tools/report/choice_page.h"

#include "show/plot/choice_plots.h"
#include "show/text/phrases.h"
#include "show/text/speed_text.h"
#include "tools/report/summary_page.h"

#include <stdlib.h>

char *group_name(const Spec *spec) {
    const bool is_usual = type_is_float32(&spec->numerics.input) &&
                          !has_mixed_arguments(&spec->numerics) &&
                          type_is_float32(&spec->numerics.result);
    return format_string("%s%s%s", function_of(spec), is_usual ? "" : " in ",
                         is_usual ? "" : type_words(spec).text);
}

/* One that is timed has libm to be compared with. */
static bool has_alternatives(const Choices *choices) {
    return choices->count > (choices->is_timed ? 0 : 1);
}

char *choices_address(const Entries *entries, size_t first) {
    const Result *const *group = entries->results + first;
    const Choices choices = choices_among(group, group_length(group, entries->count - first));
    char *address = has_alternatives(&choices) ? format_string("#choices-%zu", first) : NULL;
    free(choices.all);
    return address;
}

void plot_choices(Plot *plots, const Entries *entries) {
    for (size_t i = 0, length; i < entries->count; i += length) {
        length = group_length(entries->results + i, entries->count - i);
        const Choices choices = choices_among(entries->results + i, length);
        char *name = group_name(entries->results[i]->spec);
        plot_cost(&plots[GROUP_PLOTS * i], name, &choices);
        if (has_alternatives(&choices))
            plot_curves(&plots[GROUP_PLOTS * i + 1], name, &choices);
        free(name);
        free(choices.all);
    }
}

static void write_cost_cells(Page *page, const Result *result, bool is_timed) {
    const Speed *speed = result->speed;
    Text cell = {0};
    phrase_operations(&cell, result->spec);
    page_text_cell(page, TONE_PLAIN, &cell);
    if (!is_timed)
        return;
    page_cell(page, speed != NULL ? spread_numeral(speed->ours[PACE_THROUGHPUT][ORDER_RANDOM]).text
                                  : "-");
    page_cell(page,
              speed != NULL ? speed_up_numeral(speed, PACE_THROUGHPUT, ORDER_RANDOM).text : "-");
}

static void write_table(Page *page, const Entries *entries, const Choices *choices) {
    const char *const headings[] = {"Worth having",
                                    choices->metric == METRIC_ABS ? "Largest absolute error"
                                                                  : "Largest relative error",
                                    choices->metric == METRIC_ABS ? "RMS" : "RMS, absolute",
                                    "Interval",
                                    "Verdict",
                                    "Operations",
                                    "Time, ns",
                                    "Speed over libm"};
    page_table_begin(page, choices->is_timed ? "lrrlllrr" : "lrrlll", headings);
    for (const Choice *choice = choices->all; choice < choices->all + choices->count; choice++) {
        if (choice->better != NULL)
            continue;
        write_name_cell(page, entries, choice->result);
        write_maximum_cell(page, choice->result, choices->metric);
        write_average_cell(page, choice->result, AVERAGE_RMS);
        write_interval_cell(page, choice->result->spec);
        write_verdict_cell(page, choice->result);
        write_cost_cells(page, choice->result, choices->is_timed);
    }
    page_table_end(page);
}

static void write_the_rest(Page *page, const Choices *choices, const Result *const *group,
                           size_t length) {
    const Choice *end = choices->all + choices->count;
    Text text = {0};
    for (const Choice *choice = choices->all; choice < end; choice++) {
        const size_t start = text.length;
        for (const Choice *other = choice; other < end; other++) {
            if (other->better == choice && text.length == start)
                text_printf(&text, "%s beats %s", choice->result->name, other->result->name);
            else if (other->better == choice)
                text_printf(&text, ", %s", other->result->name);
        }
        text_append(&text, text.length > start ? ". " : "");
    }
    if (isnan(end[-1].cost) && !choices->is_timed)
        text_append(&text, "To compare the cost of code, give 'operations' in its file, or run "
                           "report with --time. ");
    for (size_t i = 0; i < length; i++) {
        const char *obstacle = obstacle_to_choice(group[i], choices->metric);
        if (group[i]->style == STYLE_BODY && obstacle != NULL)
            text_printf(&text, "%s is not compared, because %s. ", group[i]->name, obstacle);
    }
    if (text.length > 0)
        page_paragraph(page, "%.*s", (int)text.length - ends_with(text.data, " "), text.data);
    text_clear(&text);
}

static void write_introduction(Page *page, bool is_timed) {
    page_heading(page, 2, "choices", "Which to choose");
    page_paragraph(
        page,
        "Each table lists the approximations that no other beats, the cheapest first. One beats "
        "another if its error is no larger, it %s, and its interval covers the other's. In a plot, "
        "the Pareto front joins the least errors that each cost can buy, on any interval.",
        is_timed ? "takes no longer on random inputs on this machine" : "has no more operations");
}

void write_choices(Page *page, const Entries *entries, const Plot *plots) {
    static const char *const descriptions[GROUP_PLOTS] = {"The error against the cost",
                                                          "The errors against x"};
    bool has_any = false;
    for (size_t i = 0, length; i < entries->count; i += length) {
        length = group_length(entries->results + i, entries->count - i);
        const Choices choices = choices_among(entries->results + i, length);
        if (has_alternatives(&choices)) {
            if (!has_any)
                write_introduction(page, choices.is_timed);
            has_any = true;
            char *name = group_name(entries->results[i]->spec);
            char *address = choices_address(entries, i);
            page_heading(page, 3, address + strlen("#"), name);
            free(address);
            free(name);
            write_table(page, entries, &choices);
            write_the_rest(page, &choices, entries->results + i, length);
            page_markup(page, "<div class=\"figures\">\n");
            for (size_t j = 0; j < GROUP_PLOTS; j++)
                page_figure(page, plots[GROUP_PLOTS * i + j].stem, &plots[GROUP_PLOTS * i + j].svg,
                            descriptions[j]);
            page_markup(page, "</div>\n");
        }
        free(choices.all);
    }
}
