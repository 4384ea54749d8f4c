#include "tools/diff/diff_plot.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "show/plot/axis.h"
#include "show/plot/sketch.h"
#include "show/text/escape.h"

/* Joins the columns into stretches that are wide enough to see, and returns the one that starts at
 * `*index`. It moves that on. */
static DiffColumn next_stretch(const Diff *diff, Axis axis, size_t *index) {
    enum { MOST_STRETCHES = 200 };
    const Bounds whole = places_of(axis, axis_interval(axis));
    DiffColumn stretch = diff->columns[(*index)++];
    for (; *index < diff->column_count; ++*index) {
        const Bounds places = places_of(axis, stretch.inputs);
        if (places.high - places.low >= (whole.high - whole.low) / (double)MOST_STRETCHES)
            break;
        diff_column_join(&stretch, &diff->columns[*index]);
    }
    return stretch;
}

/* In percent; NaN if no input was judged. */
static double share_of(const DiffColumn *column, int side) {
    return 100 * (double)column->figures.nearer[side] / (double)column->figures.judged;
}

static void set_name(Plot *plot, const Diff *diff, int side) {
    char *title = format_string("%s is nearer", diff->sides[side]->name);
    text_printf(&plot->script, "name_%c = ", "ab"[side]);
    escape_gnuplot(&plot->script, title);
    text_append(&plot->script, "\n");
    free(title);
}

void plot_diff(Plot *plot, const Diff *diff) {
    const Result *frame = &diff->frame;
    const Axis axis = usual_axis(frame, VARIABLE_X);
    plot_init(plot, copy_string("diff"), (PlotSize){680, 560});
    plot->has_doubles = type_is_float64(axis_type(axis));
    plot_block(plot,
               "x, the percentages of inputs at which A and B are nearer, the most steps apart");
    double largest = 0;
    for (size_t index = 0; index < diff->column_count;) {
        const DiffColumn stretch = next_stretch(diff, axis, &index);
        const Bounds places = places_of(axis, stretch.inputs);
        const double steps =
            stretch.figures.most_steps > 0 ? (double)stretch.figures.most_steps : NAN;
        largest = fmax(largest, fmax(share_of(&stretch, 0), share_of(&stretch, 1)));
        PLOT_ROW(plot, places.low, share_of(&stretch, 0), share_of(&stretch, 1), steps);
        PLOT_ROW(plot, places.high, share_of(&stretch, 0), share_of(&stretch, 1), steps);
    }
    set_name(plot, diff, 0);
    set_name(plot, diff, 1);
    write_axis(plot, axis);
    const double top = largest > 0 ? 1.05 * largest : 1;
    text_printf(&plot->script,
                "set multiplot layout 2,1\nset lmargin 12\nset title 'Which result is nearer to "
                "the reference%s'\n"
                "set ylabel '%% of the inputs'\nset yrange [%.9g:%.9g]\n"
                "set ytics ('%s' %.9g, '0' 0, '%s' %.9g)\nset xzeroaxis lt %d\n"
                "plot data using 1:2 with filledcurves y=0 fc lt %d fs solid title name_a, \\\n"
                "     data using 1:(-$3) with filledcurves y=0 fc lt %d fs solid title name_b\n"
                "set title 'The largest difference%s'\nset ylabel 'steps'\nunset xzeroaxis\n",
                result_is_exhaustive(frame) ? "" : ", in a sample", -top, top,
                rounded(largest, 2).text, -largest, rounded(largest, 2).text, largest, GREY, BLUE,
                VERMILION, result_is_exhaustive(frame) ? "" : " found");
    plot_log_axis(plot, 0.5, greater((double)diff->total.most_steps, 1));
    text_printf(&plot->script,
                "plot data using 1:4 with lines lt %d notitle, NaN notitle\nunset multiplot\n",
                BLACK);
}

void sketch_diff(Text *text, const Diff *diff) {
    const Axis axis = usual_axis(&diff->frame, VARIABLE_X);
    Envelope *bands = allocate(diff->column_count, sizeof(Envelope));
    size_t count = 0;
    for (size_t index = 0; index < diff->column_count; count++) {
        const DiffColumn stretch = next_stretch(diff, axis, &index);
        bands[count] =
            (Envelope){.inputs = stretch.inputs,
                       .errors[METRIC_ABS] = {-share_of(&stretch, 1), share_of(&stretch, 0)}};
    }
    text_append(text, "\nThe percentage of inputs at which A is nearer, above 0, and B, below\n");
    sketch_bands(text, &diff->frame, bands, count);
    free(bands);
}
