/* A gnuplot script and its data. Both are written out, for users to edit and run again. */
#ifndef ULPSCOPE_SHOW_PLOT_PLOT_H
#define ULPSCOPE_SHOW_PLOT_PLOT_H

#include "base/util/floats.h"
#include "base/util/text.h"

typedef struct {
    char *stem; /* of its files; safe in any context */
    Text script;
    Text data;
    bool has_doubles; /* in its first column, which then needs all digits */
    Text svg;         /* empty until it has been drawn */
} Plot;

typedef struct {
    int width;
    int height;
} PlotSize;

/* Line types in the script: Okabe and Ito's colours, which the colour-blind can tell apart. */
enum { BLUE = 1, VERMILION, GREEN, PURPLE, ORANGE, BLACK, GREY, PLOT_COLOURS = BLACK };

/* Takes over the stem. The script then has its terminal and style, and the variable `data`. */
void plot_init(Plot *plot, char *stem, PlotSize size);
void plot_clear(Plot *plot);

/* `set SETTING "text"`, for users' text too. */
void plot_set_text(Plot *plot, const char *setting, const char *text);

/* One row of data; NaN is a gap. */
void plot_row(Plot *plot, const double *values, size_t count);

/* Starts the next block of data, which the script picks with `index`. */
void plot_block(Plot *plot, const char *heading);

#define PLOT_ROW(plot, ...)                                                                        \
    plot_row(plot, (const double[]){__VA_ARGS__},                                                  \
             sizeof((const double[]){__VA_ARGS__}) / sizeof(double))

/* An extent for a logarithmic axis, which starts as {INFINITY, 0}, with one more value. */
static inline Bounds widened(Bounds extent, double value) {
    return value > 0 ? (Bounds){lesser(extent.low, value), greater(extent.high, value)} : extent;
}

/* A logarithmic y axis over these positive values, in whole decades. Returns its low end. */
double plot_log_axis(Plot *plot, double least, double greatest);

/* Ticks at fractions of pi between two values of x. */
void plot_pi_ticks(Plot *plot, double low, double high);

/* Writes STEM.gp and STEM.dat. */
bool plot_save(const Plot *plot, const char *folder, Error *error);

/* Runs gnuplot on the saved files and writes STEM.svg, .png or .pdf. An SVG that was drawn from the
 * same script and data is kept. */
bool plot_draw(Plot *plot, const char *folder, const char *format, Error *error);

/* "svg", "png" or "pdf", by the ending of a file's name; or NULL. */
const char *picture_format(const char *path);

/* Draws it into that file, and leaves no other. */
bool plot_export(const Plot *plot, const char *path, Error *error);

#endif
