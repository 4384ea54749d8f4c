#include "show/plot/heat_map.h"

#include "show/text/phrases.h"

enum { PIXELS = 64, SCALE_STEPS = 6 };

/* Errors that stay within this factor of the typical one get a linear scale. */
#define LINEAR_RANGE 30.0

/* Samples of viridis (Smith and van der Walt, 2015), which is even to the eye and in grey. */
static const char palette[] =
    "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')\n";

typedef struct {
    Axis axes[2];
    Bounds places[2];             /* of the whole of each axis */
    double sizes[PIXELS][PIXELS]; /* by y and x; NaN without an error */
    bool has_mismatch[PIXELS][PIXELS];
} Map;

/* The pixels whose middles lie in a cell, or else the one that has the cell's middle. */
static Stretch pixels_of(const Map *map, Variable variable, Extent inputs) {
    const Bounds whole = map->places[variable];
    const Bounds own = places_of(map->axes[variable], inputs);
    const double low = (own.low - whole.low) / (whole.high - whole.low) * (double)PIXELS;
    const double high = (own.high - whole.low) / (whole.high - whole.low) * (double)PIXELS;
    const Stretch pixels = {(Ordinal)floor(low + 0.5), (Ordinal)floor(high + 0.5)};
    const Ordinal middle = earlier((Ordinal)((low + high) / 2), PIXELS - 1);
    return pixels.first < pixels.end ? stretch_overlap(pixels, (Stretch){0, PIXELS})
                                     : (Stretch){middle, middle + 1};
}

static void paint(Map *map, const Result *result, Metric metric) {
    for (int i = 0; i < PIXELS * PIXELS; i++)
        map->sizes[i / PIXELS][i % PIXELS] = NAN;
    for (const Envelope *cell = result->cells; cell < result->cells + result->cell_count; cell++) {
        const Stretch xs = pixels_of(map, VARIABLE_X, cell->inputs);
        const Stretch ys = pixels_of(map, VARIABLE_Y, cell->inputs_y);
        for (Ordinal y = ys.first; y < ys.end; y++) {
            for (Ordinal x = xs.first; x < xs.end; x++) {
                map->sizes[y][x] = fmax(map->sizes[y][x], envelope_size(cell, metric) /
                                                              drawn_unit(result->spec, metric));
                map->has_mismatch[y][x] |= cell->mismatches > 0;
            }
        }
    }
}

static double middle_of(const Map *map, Variable variable, int pixel) {
    const Bounds whole = map->places[variable];
    return whole.low + (whole.high - whole.low) * (pixel + 0.5) / (double)PIXELS;
}

/* Returns whether any pixel has a mismatch. */
static bool write_pixels(Plot *plot, const Map *map) {
    bool has_mismatch = false;
    plot_block(plot, "largest error: a row for each y, with a column for each x");
    for (int y = 0; y < PIXELS; y++)
        plot_row(plot, map->sizes[y], PIXELS);
    plot_block(plot, "x, y with a wrong NaN or infinity");
    for (int i = 0; i < PIXELS * PIXELS; i++) {
        if (map->has_mismatch[i / PIXELS][i % PIXELS])
            PLOT_ROW(plot, middle_of(map, 0, i % PIXELS), middle_of(map, 1, i / PIXELS));
        has_mismatch |= map->has_mismatch[i / PIXELS][i % PIXELS];
    }
    if (!has_mismatch)
        PLOT_ROW(plot, NAN, NAN);
    return has_mismatch;
}

/* Returns the share of the pixels with an error that have a smaller one than this. */
static double share_below(const Map *map, double size) {
    int drawn = 0;
    int below = 0;
    for (int i = 0; i < PIXELS * PIXELS; i++) {
        drawn += map->sizes[i / PIXELS][i % PIXELS] > 0;
        below +=
            map->sizes[i / PIXELS][i % PIXELS] > 0 && map->sizes[i / PIXELS][i % PIXELS] < size;
    }
    return below / greater(drawn, 1);
}

/* A logarithmic scale reaches down until it tells most pixels apart. */
static void write_scale(Plot *plot, const Map *map, double largest) {
    if (share_below(map, largest / LINEAR_RANGE) <= 0.5) {
        text_printf(&plot->script,
                    "shown(size) = size\nset cbrange [0:%.9g]\nset format cb '%%g'\n",
                    largest > 0 ? largest : 1);
        return;
    }
    const int top = (int)ceil(log10(lesser(largest, DBL_MAX)));
    int step = 1;
    while (share_below(map, pow(10, top - SCALE_STEPS * step)) > 1.0 / 3)
        step++;
    const int bottom = top - SCALE_STEPS * step;
    text_printf(&plot->script,
                "shown(size) = size != size ? NaN : size > 0 ? log10(size) : %d\nset cbrange "
                "[%d:%d]\nset cbtics %d\nset format cb '1e%%.0f'\n",
                bottom, bottom, top, step);
}

void plot_heat_map(Plot *plot, const Result *result, Metric metric) {
    Map map = {.axes = {usual_axis(result, VARIABLE_X), usual_axis(result, VARIABLE_Y)}};
    for (Variable variable = 0; variable < 2; variable++) {
        map.places[variable] = places_of(map.axes[variable], axis_interval(map.axes[variable]));
        write_axis(plot, map.axes[variable]);
    }
    paint(&map, result, metric);
    const bool has_mismatch = write_pixels(plot, &map);
    const double largest = result_maximum(result, metric) / drawn_unit(result->spec, metric);
    write_scale(plot, &map, fmax(largest, 0));
    text_printf(&plot->script,
                "%sunset grid\nset rmargin at screen 0.8\n"
                "plot data index 0 matrix using (%.17g + $1*%.17g):(%.17g + $2*%.17g):(shown($3)) "
                "with image notitle",
                palette, middle_of(&map, 0, 0), middle_of(&map, 0, 1) - middle_of(&map, 0, 0),
                middle_of(&map, 1, 0), middle_of(&map, 1, 1) - middle_of(&map, 1, 0));
    if (has_mismatch)
        text_printf(
            &plot->script,
            ", \\\n     data index 1 with points lt %d pt 5 ps 0.3 title 'wrong NaN or infinity'",
            PURPLE);
    if (result->has_maximum[metric]) {
        const Input worst = result->maxima[metric].input;
        plot_block(plot, "x, y of the largest error");
        PLOT_ROW(plot, axis_place(map.axes[0], worst.x), axis_place(map.axes[1], worst.y));
        text_printf(
            &plot->script,
            ", \\\n     data index 2 with points lc rgb 'white' pt 6 ps 1.5 lw 5 notitle, \\\n"
            "     data index 2 with points lt %d pt 6 ps 1.5 lw 2.5 title 'largest%s: %s%s'",
            VERMILION, result_is_exhaustive(result) ? "" : " found", rounded(largest, 4).text,
            result_is_exhaustive(result) ? "" : ", a lower bound");
    }
    text_append(&plot->script, "\n");
}
