#include "show/plot/result_plots.h"

#include "result/choices.h"
#include "show/plot/heat_map.h"
#include "show/plot/limit_curves.h"
#include "show/plot/spectrum_plot.h"
#include "show/plot/steps.h"
#include "show/text/escape.h"
#include "show/text/phrases.h"

enum { MOST_LABELS = 4 };

/* Once its lowest part shows, a limit stretches an axis by at most these factors. */
#define LINEAR_ROOM 4.0
#define LOG_ROOM 1e4

static const PlotSize size = {560, 390};

static void start(Plot *plot, const Result *result, const char *suffix, const char *subject) {
    char *name = safe_name(result->name);
    plot_init(plot, format_string("%s-%s", name, suffix), size);
    char *title = format_string("%s: %s%s", result->name, subject,
                                result->is_quick           ? " (sampled)"
                                : result->is_searched      ? " (searched)"
                                : result_is_sparse(result) ? " (recorded)"
                                                           : "");
    plot->has_doubles = type_is_float64(&result->spec->numerics.input) ||
                        type_is_float64(last_type(&result->spec->numerics));
    plot_set_text(plot, "title", title);
    free(title);
    free(name);
}

static const char *inputs_drawn(const Result *result) {
    return result_is_exhaustive(result) ? "every input" : "inputs tried: a lower bound";
}

/* A strip along the top wherever a NaN or an infinity does not match. */
static void mark_mismatches(Plot *plot, const Result *result, Axis axis) {
    const Envelope *cells = result->cells;
    for (size_t cell = 0; cell < result->cell_count; cell++) {
        const size_t first = cell;
        while (cell < result->cell_count && cells[cell].mismatches > 0)
            cell++;
        if (cell > first)
            text_printf(&plot->script,
                        "set object rect from first %.9g, graph 0.96 to first %.9g, graph 1 fc lt "
                        "%d fs solid border lt %d front\n",
                        places_of(axis, cells[first].inputs).low,
                        places_of(axis, cells[cell - 1].inputs).high, PURPLE, PURPLE);
    }
}

static void finish(Plot *plot, const Result *result) {
    if (result->mismatches > 0)
        text_printf(&plot->script,
                    ", \\\n     keyentry with lines lt %d lw 6 title 'wrong NaN or infinity'",
                    PURPLE);
    text_append(&plot->script, "\n");
}

static double drawn_size(const Result *result, const Step *step, Metric metric) {
    return envelope_size(&step->envelope, metric) / drawn_unit(result->spec, metric);
}

/* The data are in the drawn unit, and the axis counts multiples of `unit` of that. */
static void write_extrema(Plot *plot, const Result *result, double unit) {
    const ExactResult *exact = &result->exact;
    const double drawn = drawn_unit(result->spec, METRIC_ABS);
    plot_block(plot, "exact error: x, error");
    for (int i = 0; i < CURVE_POINTS; i++)
        PLOT_ROW(plot, exact->curve[i].x, exact->curve[i].error / drawn);
    plot_block(plot, "its extrema: x, error");
    for (const CurvePoint *point = exact->extrema; point < exact->extrema + exact->extremum_count;
         point++) {
        PLOT_ROW(plot, point->x, point->error / drawn);
        const double share =
            (point->x - exact->curve[0].x) / (exact->curve[CURVE_POINTS - 1].x - exact->curve[0].x);
        if (exact->extremum_count <= MOST_LABELS)
            text_printf(&plot->script, "set label '%s' at %.9g, %.9g %s offset 0, %s front\n",
                        rounded(point->error / drawn, 3).text, point->x,
                        point->error / drawn / unit,
                        share < 0.07   ? "left"
                        : share > 0.95 ? "right"
                                       : "center",
                        point->error > 0 ? "0.9" : "-0.9");
    }
    if (exact->extremum_count == 0)
        PLOT_ROW(plot, NAN, NAN);
}

static double top_of_limits(Bounds limits, double largest, double room) {
    return lesser(limits.high, greater(largest * room, 2 * limits.low));
}

/* Returns the power of ten in which the axis of a signed error counts. */
static double write_unit(Plot *plot, const Result *result, double largest) {
    const bool is_in_lsb = !type_is_floating(&result->spec->numerics.result);
    const int exponent = largest > 0 ? (int)greater(floor(log10(largest)), DBL_MIN_10_EXP) : 0;
    if (abs(exponent) < (is_in_lsb ? 4 : 1)) {
        text_printf(&plot->script, "unit = 1\nset ylabel 'error%s'\n", is_in_lsb ? " in LSB" : "");
        return 1;
    }
    text_printf(&plot->script, "unit = 1e%d\nset ylabel 'error, in units of 1e%d%s'\n", exponent,
                exponent, is_in_lsb ? " LSB" : "");
    return pow(10, exponent);
}

static void plot_signed_error(Plot *plot, const Result *result, Axis axis) {
    const double drawn = drawn_unit(result->spec, METRIC_ABS);
    const double largest = fmax(result_maximum(result, METRIC_ABS) / drawn, 0);
    const double unit = write_unit(plot, result, largest);
    Bounds extent = {0, 0};
    plot_block(plot, "envelope: x, least error, greatest error");
    const Steps steps = steps_of(axis, FINEST_STEPS);
    for (const Step *step = steps.all; step < steps.all + steps.count; step++) {
        const Bounds errors = step->envelope.errors[METRIC_ABS];
        const Bounds band = {errors.low / drawn, errors.high / drawn};
        extent = (Bounds){fmin(extent.low, band.low), fmax(extent.high, band.high)};
        PLOT_ROW(plot, step->places.low, band.low, band.high);
        PLOT_ROW(plot, step->places.high, band.low, band.high);
    }
    free(steps.all);
    if (result->has_exact)
        write_extrema(plot, result, unit);
    const double reach =
        top_of_limits(write_limit_curves(plot, axis, METRIC_ABS), largest, LINEAR_ROOM);
    extent = (Bounds){fmin(extent.low, extent.low < 0 ? -reach : 0),
                      fmax(extent.high, extent.high > 0 ? reach : 0)};
    const double margin = largest > 0 ? 0.2 * (extent.high - extent.low) : 1;
    text_printf(&plot->script, "set yrange [%.9g:%.9g]\nset xzeroaxis lt %d\n",
                (extent.low - margin) / unit, (extent.high + margin) / unit, GREY);
    if (has_limit_curve(result, METRIC_ABS))
        text_append(&plot->script, "shown(size) = size/unit\n");
    /* The edges are lines too, so that an envelope one column wide, or of no height, still shows.
     */
    text_printf(&plot->script,
                "plot data index 0 using 1:($2/unit):($3/unit) with filledcurves fc "
                "rgb '#56b4e9' fs solid title '%s, %s', \\\n"
                "     for [edge = 2:3] data index 0 using 1:(column(edge)/unit) "
                "with lines lc rgb '#56b4e9' lw 3 notitle",
                result->spec->numerics.result.name, inputs_drawn(result));
    if (result->has_exact)
        text_printf(&plot->script,
                    ", \\\n     data index 1 using 1:($2/unit) with lines lt %d lw 1 title "
                    "'without rounding', \\\n   "
                    "  data index 2 using 1:($2/unit) with points lt %d pt 7 ps 0.6 notitle",
                    BLACK, VERMILION);
    draw_limit_curves(plot, result, METRIC_ABS, result->has_exact ? 3 : 1, true);
    finish(plot, result);
}

static Bounds with_limits(Bounds extent, Bounds limits, double room) {
    return limits.high > 0 && extent.high > 0
               ? widened(widened(extent, top_of_limits(limits, extent.high, room)),
                         greater(lesser(limits.low, extent.high), extent.low / room))
               : extent;
}

static void write_log_axis(Plot *plot, Bounds extent, double least_error) {
    if (extent.high == 0) {
        extent = (Bounds){1, 1};
        text_append(&plot->script,
                    "set label 'no finite error above 0' at graph 0.5, graph 0.5 center\n");
    }
    const double least = plot_log_axis(plot, greater(extent.low, least_error), extent.high);
    text_printf(&plot->script, "shown(size) = size < %g ? %g : size\n", least / 10, least / 10);
}

static void plot_size(Plot *plot, const Result *result, Axis axis, Metric metric) {
    Bounds extent = {INFINITY, 0};
    plot_block(plot, "x, largest error");
    const Steps steps = steps_of(axis, FINEST_STEPS);
    for (const Step *step = steps.all; step < steps.all + steps.count; step++) {
        const double largest = drawn_size(result, step, metric);
        extent = widened(extent, metric == METRIC_ULP ? fmax(largest, 0.1) : largest);
        PLOT_ROW(plot, step->places.low, largest);
        PLOT_ROW(plot, step->places.high, largest);
    }
    free(steps.all);
    text_printf(&plot->script, "set ylabel 'largest %s'\n",
                drawn_error_words(result->spec, metric));
    const Bounds limits = write_limit_curves(plot, axis, metric);
    const bool is_linear =
        metric == METRIC_ULP && with_limits(extent, limits, LINEAR_ROOM).high < 20;
    extent = with_limits(extent, limits, is_linear ? LINEAR_ROOM : LOG_ROOM);
    if (is_linear)
        text_printf(&plot->script, "set yrange [0:%.9g]\nshown(size) = size\n",
                    1.1 * greater(extent.high, 0.5));
    else
        write_log_axis(plot, extent, least_shown(result, metric, metric));
    text_printf(&plot->script,
                "plot data index 0 using 1:(shown($2)) with lines lt %d lw 1.5 title '%s, %s'",
                BLUE, result->spec->numerics.result.name, inputs_drawn(result));
    draw_limit_curves(plot, result, metric, 1, false);
    finish(plot, result);
}

static void plot_histogram(Plot *plot, const Result *result) {
    const int bins = (int)later(bins_used(result->histogram), 2);
    double most = 1;
    plot_block(plot, "bin, its most steps, inputs");
    text_append(&plot->script, "set xtics (");
    for (int bin = 0; bin < bins; bin++) {
        text_printf(&plot->data, "%d %.0f %.0f\n", bin, bin_steps(bin),
                    (double)result->histogram[bin]);
        most = greater(most, (double)result->histogram[bin]);
        if (bin % ((bins - 1) / 9 + 1) == 0)
            text_printf(&plot->script, bin < 15 ? "%s'%.0f' %d" : "%s'2^%.0f' %d",
                        bin > 0 ? ", " : "", bin < 15 ? bin_steps(bin) : bin - 1, bin);
    }
    text_printf(
        &plot->script,
        ")\nset xrange [-0.7:%d.7]\nset xlabel 'steps from the correctly rounded result (top of "
        "bin)'\nset ylabel '%s%s'\nunset grid\nset grid ytics lc rgb '#dddddd' dt solid\n",
        bins - 1, inputs_word(result->spec), result->is_searched ? " of an even sample" : "");
    plot_log_axis(plot, 1, most);
    text_printf(&plot->script,
                "set yrange [0.5:]\nset boxwidth 0.8\nplot data using 1:($3 > 0 ? $3 : NaN) with "
                "boxes lt %d fs solid noborder notitle\n",
                BLUE);
}

static void plot_binades(Plot *plot, const Result *result, Axis axis) {
    Bounds extent = {INFINITY, 0};
    plot_block(plot, "binades from 0, largest absolute error, largest relative error");
    const Steps steps = steps_of(axis, FINEST_STEPS);
    for (const Step *step = steps.all; step < steps.all + steps.count; step++) {
        const double absolute = drawn_size(result, step, METRIC_ABS);
        const double relative = drawn_size(result, step, METRIC_REL);
        extent = widened(widened(extent, absolute), relative);
        PLOT_ROW(plot, step->places.low, absolute, relative);
        PLOT_ROW(plot, step->places.high, absolute, relative);
    }
    free(steps.all);
    /* The error plot has the limits of the other. */
    const Metric metric = natural_metric(result) == METRIC_ABS ? METRIC_REL : METRIC_ABS;
    extent = with_limits(extent, write_limit_curves(plot, axis, metric), LOG_ROOM);
    write_log_axis(plot, extent, least_shown(result, METRIC_ABS, METRIC_REL));
    text_printf(&plot->script,
                "set ylabel 'largest error%s'\nplot data index 0 using 1:(shown($2)) with lines lt "
                "%d title '%s', \\\n"
                "     data index 0 using 1:(shown($3)) with lines lt %d lw 1 title 'relative'",
                result_is_exhaustive(result) ? "" : " found: a lower bound", BLUE,
                type_is_floating(&result->spec->numerics.result) ? "absolute" : "in LSB",
                VERMILION);
    draw_limit_curves(plot, result, metric, 1, false);
    finish(plot, result);
}

static void plot_pairs(Plot *plots, const Result *result) {
    static const struct {
        const char *suffix;
        Metric metric;
    } maps[RESULT_PLOTS] = {
        {"error", METRIC_ABS}, {"ulp", METRIC_ULP}, {NULL, 0}, {"relative", METRIC_REL}};
    for (int i = 0; i < RESULT_PLOTS; i++) {
        if (maps[i].suffix == NULL)
            continue;
        start(&plots[i], result, maps[i].suffix, drawn_error_words(result->spec, maps[i].metric));
        plot_heat_map(&plots[i], result, maps[i].metric);
    }
    start(&plots[PLOT_HISTOGRAM], result, "histogram", "histogram");
    plot_histogram(&plots[PLOT_HISTOGRAM], result);
}

void plot_result(Plot *plots, const Result *result) {
    if (result->spec->numerics.arity > 1) {
        plot_pairs(plots, result);
        return;
    }
    const Axis axis = usual_axis(result, VARIABLE_X);
    const Metric metric = natural_metric(result);
    const Axis axes[] = {[PLOT_ERROR] = focused_axis(axis, metric, metric),
                         [PLOT_ULP] = focused_axis(axis, METRIC_ULP, METRIC_ULP),
                         [PLOT_BINADES] = focused_axis((Axis){.result = result, .by_binade = true},
                                                       METRIC_ABS, METRIC_REL)};
    start(&plots[PLOT_ERROR], result, "error", "error");
    start(&plots[PLOT_ULP], result, "ulp", drawn_error_words(result->spec, METRIC_ULP));
    start(&plots[PLOT_HISTOGRAM], result, "histogram", "histogram");
    start(&plots[PLOT_BINADES], result, "binades", "error by the size of x");
    for (int i = 0; i < PLOT_SPECTRUM; i++) {
        if (i != PLOT_HISTOGRAM) {
            write_axis(&plots[i], axes[i]);
            mark_mismatches(&plots[i], result, axes[i]);
        }
    }
    if (axis.by_binade || metric == METRIC_REL)
        plot_size(&plots[PLOT_ERROR], result, axes[PLOT_ERROR], metric);
    else
        plot_signed_error(&plots[PLOT_ERROR], result, axis);
    plot_size(&plots[PLOT_ULP], result, axes[PLOT_ULP], METRIC_ULP);
    plot_histogram(&plots[PLOT_HISTOGRAM], result);
    plot_binades(&plots[PLOT_BINADES], result, axes[PLOT_BINADES]);
    if (!result_has_spectrum(result))
        return;
    start(&plots[PLOT_SPECTRUM], result, "spectrum", "spectrum");
    plot_spectrum(&plots[PLOT_SPECTRUM], result);
}
