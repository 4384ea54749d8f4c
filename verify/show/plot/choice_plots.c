#include "show/plot/choice_plots.h"

#include "base/util/memory.h"
#include "show/plot/shared_axis.h"
#include "show/text/escape.h"
#include "show/text/phrases.h"

/* More would not be told apart. The others are drawn without a name. */
enum { MOST_NAMED = 2 * PLOT_COLOURS };

static int named_count(const Choices *choices) {
    int count = 0;
    for (size_t i = 0; i < choices->count; i++)
        count += choices->all[i].better == NULL;
    return (int)earlier(count, MOST_NAMED);
}

/* Those of a group have the same types, and so the same unit. */
static double drawn_error(const Choices *choices, double error) {
    return error / drawn_unit(choices->all->result->spec, choices->metric);
}

static void start(Plot *plot, const char *name, const char *suffix, const char *subject,
                  const Choices *choices) {
    enum { KEY_ROW_HEIGHT = 20 };
    char *stem = safe_name(name);
    char *title = format_string("%s: %s", name, subject);
    plot_init(plot, format_string("%s-%s", stem, suffix),
              (PlotSize){560, 370 + KEY_ROW_HEIGHT * named_count(choices)});
    plot_set_text(plot, "title", title);
    text_printf(&plot->script, "set ylabel 'largest %s'\n",
                drawn_error_words(choices->all->result->spec, choices->metric));
    free(title);
    free(stem);
}

/* Starts or continues the plot command. */
static void draw(Text *command, int block, const char *style, int number, const char *name,
                 bool is_sample) {
    text_printf(command, "%sdata index %d using 1:(shown($2)) with %s lt %d title ",
                command->length == 0 ? "plot " : ", \\\n     ", block, style,
                number % PLOT_COLOURS + 1);
    char *title = format_string("%s%s", name, is_sample ? " (sampled)" : "");
    escape_gnuplot(command, title);
    free(title);
}

/* An error of 0 is drawn at the foot of the axis. */
static void finish(Plot *plot, Bounds errors, Text *command) {
    const double least =
        plot_log_axis(plot, errors.high > 0 ? errors.low : 1, errors.high > 0 ? errors.high : 1);
    text_printf(&plot->script, "shown(size) = size < %g ? %g : size\n%s\n", least, least,
                text_string(command));
    text_clear(command);
}

static void write_cost_axis(Plot *plot, const Choices *choices, double most) {
    const Speed *speed = NULL;
    for (size_t i = 0; i < choices->count && speed == NULL; i++)
        speed = choices->all[i].result->speed;
    const double libm = speed != NULL ? speed->libm[PACE_THROUGHPUT][ORDER_RANDOM].median : NAN;
    const double end = 1.1 * fmax(most, libm) + !choices->is_timed;
    text_printf(&plot->script, "set xrange [0:%.9g]\nset xlabel '%s'\n", end,
                choices->is_timed ? "measured ns for a value, on random inputs" : "operations");
    if (!choices->is_timed)
        text_printf(&plot->script, "set xtics %d\n", (int)end / 8 + 1);
    if (!isnan(libm))
        text_printf(&plot->script,
                    "set arrow from first %.9g, graph 0 to first %.9g, graph 1 nohead lt %d dt 2\n"
                    "set label 'libm' at first %.9g, graph 0.95 right offset -0.5\n",
                    libm, libm, GREY, libm);
}

static void write_front(Plot *plot, const Choices *choices, size_t count) {
    double last = NAN;
    plot_block(plot, "the least error for each cost: cost, largest error");
    for (const Choice *choice = choices->all; choice < choices->all + count; choice++) {
        if (!choice->is_on_front)
            continue;
        const double error = drawn_error(choices, choice->error);
        PLOT_ROW(plot, choice->cost, isnan(last) ? error : last);
        PLOT_ROW(plot, choice->cost, error);
        last = error;
    }
    PLOT_ROW(plot, choices->all[count - 1].cost, last);
}

void plot_cost(Plot *plot, const char *name, const Choices *choices) {
    size_t count = 0;
    while (count < choices->count && !isnan(choices->all[count].cost))
        count++;
    if (count < (choices->is_timed ? 1 : 2))
        return;
    start(plot, name, "cost", choices->is_timed ? "error against time" : "error against cost",
          choices);
    write_cost_axis(plot, choices, choices->all[count - 1].cost);
    write_front(plot, choices, count);
    Bounds errors = {INFINITY, 0};
    bool has_beaten = false;
    plot_block(plot, "all: cost, largest error");
    for (size_t i = 0; i < count; i++) {
        PLOT_ROW(plot, choices->all[i].cost, drawn_error(choices, choices->all[i].error));
        errors = widened(errors, drawn_error(choices, choices->all[i].error));
        has_beaten |= choices->all[i].better != NULL;
    }
    Text command = {0};
    text_printf(&command,
                "plot data index 0 using 1:(shown($2)) with lines lt %d title 'Pareto front', \\\n"
                "     data index 1 using 1:(shown($2)) with points lt %d pt 6 ps 0.6 %s",
                GREY, GREY, has_beaten ? "title 'beaten by another'" : "notitle");
    int number = 0;
    for (size_t i = 0; i < count && number < MOST_NAMED; i++) {
        if (choices->all[i].better != NULL)
            continue;
        plot_block(plot, "one that is worth having");
        PLOT_ROW(plot, choices->all[i].cost, drawn_error(choices, choices->all[i].error));
        draw(&command, number + 2, number < PLOT_COLOURS ? "points ps 1.1" : "points ps 1.1 pt 2",
             number, choices->all[i].result->name, !result_is_exhaustive(choices->all[i].result));
        number++;
    }
    finish(plot, errors, &command);
}

void plot_curves(Plot *plot, const char *name, const Choices *choices) {
    bool has_error = false;
    for (size_t i = 0; i < choices->count; i++)
        has_error |= choices->all[i].better == NULL && choices->all[i].error > 0;
    if (!has_error || choices->all->result->spec->numerics.arity > 1)
        return;
    const SharedAxis axis = shared_axis(choices);
    start(plot, name, "curves", "error curves", choices);
    write_shared_axis(plot, &axis);
    Bounds peaks = {INFINITY, 0};
    Text command = {0};
    int number = 0;
    for (size_t i = 0; i < choices->count && number < MOST_NAMED; i++) {
        if (choices->all[i].better != NULL)
            continue;
        const Result *result = choices->all[i].result;
        bool is_sample;
        const Steps steps = steps_on(&axis, result, choices->metric, &is_sample);
        double peak = 0;
        plot_block(plot, "x, largest error");
        for (const Step *step = steps.all; step < steps.all + steps.count; step++) {
            const double size =
                drawn_error(choices, envelope_size(&step->envelope, choices->metric));
            peak = fmax(peak, size);
            PLOT_ROW(plot, step->places.low, size);
            PLOT_ROW(plot, step->places.high, size);
        }
        if (steps.count == 0)
            PLOT_ROW(plot, axis.places.low, 0);
        peaks = widened(peaks, peak);
        /* Each line is thinner than the one before, so that equal curves both show. */
        char *style = format_string("lines lw %.1f%s",
                                    1 + 0.5 * (double)(earlier(named_count(choices), PLOT_COLOURS) -
                                                       1 - number % PLOT_COLOURS),
                                    number < PLOT_COLOURS ? "" : " dt 2");
        draw(&command, number, style, number, result->name, is_sample);
        number++;
        free(style);
        free(steps.all);
    }
    /* A decade under the lowest curve shows its shape. */
    finish(plot, (Bounds){peaks.low / 10, peaks.high}, &command);
}
