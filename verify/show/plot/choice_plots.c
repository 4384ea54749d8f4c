#include "show/plot/choice_plots.h"

#include "base/util/memory.h"
#include "show/plot/steps.h"
#include "show/text/escape.h"
#include "show/text/phrases.h"

/* More would not be told apart. The others are drawn without a name. */
enum { MOST_NAMED = 2 * PLOT_COLOURS, CURVE_STEPS = 130 };

static int named_count(const Choices *choices) {
    int count = 0;
    for (size_t i = 0; i < choices->count; i++)
        count += choices->all[i].better == NULL;
    return (int)earlier(count, MOST_NAMED);
}

static void start(Plot *plot, const char *name, const char *suffix, const char *subject,
                  const Choices *choices) {
    enum { KEY_ROW_HEIGHT = 20 };
    char *stem = safe_name(name);
    char *title = format_string("%s: %s", name, subject);
    plot_init(plot, format_string("%s-%s", stem, suffix),
              (PlotSize){560, 380 + KEY_ROW_HEIGHT * (named_count(choices) + 1) / 2});
    plot_set_text(plot, "title", title);
    text_printf(&plot->script, "set ylabel 'largest %s error'\n",
                metric_title(choices->all->result->spec, choices->metric));
    free(title);
    free(stem);
}

/* Starts or continues the plot command. */
static void draw(Text *command, int block, const char *style, int number, const Result *result) {
    text_printf(command, "%sdata index %d using 1:(shown($2)) with %s lt %d title ",
                command->length == 0 ? "plot " : ", \\\n     ", block, style,
                number % PLOT_COLOURS + 1);
    char *title =
        format_string("%s%s", result->name, result_is_exhaustive(result) ? "" : " (a lower bound)");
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
    plot_block(plot, "the Pareto front: cost, largest error");
    for (const Choice *choice = choices->all; choice < choices->all + count; choice++) {
        if (!choice->is_on_front)
            continue;
        PLOT_ROW(plot, choice->cost, isnan(last) ? choice->error : last);
        PLOT_ROW(plot, choice->cost, choice->error);
        last = choice->error;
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
        PLOT_ROW(plot, choices->all[i].cost, choices->all[i].error);
        errors = widened(errors, choices->all[i].error);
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
        PLOT_ROW(plot, choices->all[i].cost, choices->all[i].error);
        draw(&command, number + 2, number < PLOT_COLOURS ? "points ps 1.1" : "points ps 1.1 pt 2",
             number, choices->all[i].result);
        number++;
    }
    finish(plot, errors, &command);
}

/* Widths within this factor count as one. */
#define ALIKE 1.01

static double width_of(const Result *result) {
    const Spec *spec = result->spec;
    return (spec->interval.greatest - spec->interval.least) * fabs(argument_of(spec).slope);
}

/* The one whose interval is the plot's: of the middle width, so that most fill it. */
static const Result *host_among(const Choices *choices) {
    const Result *host = choices->all->result;
    int least_distance = INT32_MAX;
    for (const Choice *choice = choices->all; choice < choices->all + choices->count; choice++) {
        if (choice->better != NULL)
            continue;
        int balance = 0;
        const double width = width_of(choice->result);
        for (const Choice *other = choices->all; other < choices->all + choices->count; other++)
            if (other->better == NULL)
                balance += (width_of(other->result) > width * ALIKE) -
                           (width_of(other->result) * ALIKE < width);
        const int distance = 2 * abs(balance) + (balance < 0);
        host = distance < least_distance ? choice->result : host;
        least_distance = (int)earlier(least_distance, distance);
    }
    return host;
}

/* The cells of a result, at their places on another's axis and cut to that. */
static Steps steps_on(Axis axis, const Result *result) {
    const Argument from = argument_of(result->spec);
    const Argument to = argument_of(axis.result->spec);
    const Span *window = &axis.result->spec->interval;
    const bool is_reversed = from.slope / to.slope < 0;
    Steps steps = {allocate(result->cell_count, sizeof(Step)), 0};
    for (size_t i = 0; i < result->cell_count; i++) {
        const Envelope *cell = &result->cells[is_reversed ? result->cell_count - 1 - i : i];
        const Bounds own = places_of((Axis){result, false, false}, cell->inputs);
        double places[2];
        for (int side = LOW; side <= HIGH; side++) {
            const double x = (side == LOW) != is_reversed ? own.low : own.high;
            const double moved = (from.slope * x + from.offset - to.offset) / to.slope;
            const double cut = lesser(greater(moved, window->least), window->greatest);
            places[side] = axis_place(
                axis, axis.by_binade
                          ? type_round(&axis.result->spec->numerics.input, cut, ROUND_NEAREST).value
                          : cut);
        }
        if (!isnan(own.low + own.high) && places[LOW] < places[HIGH])
            steps.all[steps.count++] = (Step){{places[LOW], places[HIGH]}, *cell};
    }
    const Bounds whole = places_of(axis, axis.result->interval);
    widen_steps(&steps, (whole.high - whole.low) / (double)CURVE_STEPS);
    return steps;
}

void plot_curves(Plot *plot, const char *name, const Choices *choices) {
    bool has_error = false;
    for (size_t i = 0; i < choices->count; i++)
        has_error |= choices->all[i].better == NULL && choices->all[i].error > 0;
    if (!has_error || choices->all->result->spec->numerics.arity > 1)
        return;
    const Axis axis = usual_axis(host_among(choices), false);
    start(plot, name, "curves", "error curves", choices);
    plot->has_doubles = type_is_float64(&axis.result->spec->numerics.input);
    write_axis(plot, axis);
    if (argument_of(axis.result->spec).slope != 1 || argument_of(axis.result->spec).offset != 0) {
        char *label = format_string("x of %s", axis.result->spec->texts[KEY_REFERENCE]);
        plot_set_text(plot, "xlabel", label);
        free(label);
    }
    Bounds peaks = {INFINITY, 0};
    Text command = {0};
    int number = 0;
    for (size_t i = 0; i < choices->count && number < MOST_NAMED; i++) {
        if (choices->all[i].better != NULL)
            continue;
        const Steps steps = steps_on(axis, choices->all[i].result);
        double peak = 0;
        plot_block(plot, "x, largest error");
        for (const Step *step = steps.all; step < steps.all + steps.count; step++) {
            const double size = envelope_size(&step->envelope, choices->metric);
            peak = fmax(peak, size);
            PLOT_ROW(plot, step->places.low, size);
            PLOT_ROW(plot, step->places.high, size);
        }
        if (steps.count == 0)
            PLOT_ROW(plot, axis_place(axis, axis.result->interval.first), 0);
        peaks = widened(peaks, peak);
        draw(&command, number, number < PLOT_COLOURS ? "lines lw 1.5" : "lines lw 1.5 dt 2", number,
             choices->all[i].result);
        number++;
        free(steps.all);
    }
    /* A decade under the lowest curve shows its shape. */
    finish(plot, (Bounds){peaks.low / 10, peaks.high}, &command);
}
