#include "show/plot/plot.h"

#include "base/system/file.h"
#include "base/system/process.h"
#include "base/system/scratch.h"
#include "base/util/floats.h"
#include "base/util/hash.h"
#include "base/util/memory.h"
#include "show/text/escape.h"

#include <inttypes.h>
#include <math.h>
#include <strings.h>

enum { MAX_SVG_BYTES = 64 << 20, PNG_SCALE = 3, PIXELS_PER_INCH = 100 };

static const char style[] = "set encoding utf8\n"
                            "set linetype 1 lc rgb '#0072b2' lw 2 pt 7\n"
                            "set linetype 2 lc rgb '#d55e00' lw 2 pt 5\n"
                            "set linetype 3 lc rgb '#007a5a' lw 2 pt 9\n"
                            "set linetype 4 lc rgb '#b05591' lw 2 pt 13\n"
                            "set linetype 5 lc rgb '#e69f00' lw 2 pt 11\n"
                            "set linetype 6 lc rgb '#222222' lw 2 pt 6\n"
                            "set linetype 7 lc rgb '#777777' lw 1\n"
                            "set border 3 lc rgb '#444444'\n"
                            "set tics nomirror out scale 0.6 textcolor rgb '#222222'\n"
                            "set grid lc rgb '#dddddd' dt solid\n"
                            "set key below horizontal samplen 3 height 1 Left reverse\n"
                            "set rmargin 4\n";

void plot_init(Plot *plot, char *stem, PlotSize size) {
    *plot = (Plot){.stem = stem};
    text_printf(&plot->script,
                "# In this folder:  gnuplot %s.gp\n"
                "# For PNG or PDF:  gnuplot -e \"kind='png'\" %s.gp\n"
                "if (!exists('kind')) kind = 'svg'\n"
                "if (kind eq 'svg') set terminal svg size %d,%d dynamic noenhanced font "
                "'sans-serif,13' background '#ffffff'\n"
                "if (kind eq 'png') set terminal pngcairo size %d,%d noenhanced font "
                "'sans-serif,10' fontscale %d linewidth %d pointscale %d\n"
                "if (kind eq 'pdf') set terminal pdfcairo size %.1fin,%.1fin noenhanced font "
                "'sans-serif,14' linewidth 0.8 pointscale 0.7\n"
                "if (!exists('piped')) set output '%s.'.kind\n"
                "data = '%s.dat'\n%s\n",
                stem, stem, size.width, size.height, PNG_SCALE * size.width,
                PNG_SCALE * size.height, PNG_SCALE, PNG_SCALE, PNG_SCALE,
                (double)size.width / (double)PIXELS_PER_INCH,
                (double)size.height / (double)PIXELS_PER_INCH, stem, stem, style);
}

void plot_clear(Plot *plot) {
    free(plot->stem);
    text_clear(&plot->script);
    text_clear(&plot->data);
    text_clear(&plot->svg);
    *plot = (Plot){0};
}

void plot_set_text(Plot *plot, const char *setting, const char *text) {
    text_printf(&plot->script, "set %s ", setting);
    escape_gnuplot(&plot->script, text);
    text_append(&plot->script, "\n");
}

void plot_row(Plot *plot, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (isfinite(values[i]))
            text_printf(&plot->data, "%.*g",
                        i == 0 && plot->has_doubles ? DBL_DECIMAL_DIG : FLT_DECIMAL_DIG,
                        values[i] + 0.0);
        else
            text_append(&plot->data, "NaN");
        text_append(&plot->data, i + 1 < count ? " " : "\n");
    }
}

void plot_block(Plot *plot, const char *heading) {
    text_printf(&plot->data, "%s# %s\n", plot->data.length > 0 ? "\n\n" : "", heading);
}

double plot_log_axis(Plot *plot, double least, double greatest) {
    enum { MOST_TICKS = 8 };
    const int high = (int)floor(log10(greatest)) + 1;
    const int low = (int)lesser(floor(log10(least)), high - 1);
    const int step = (high - low - 1) / MOST_TICKS + 1;
    text_printf(&plot->script, "set logscale y\nset yrange [0.99e%d:1.01e%d]\nset ytics (", low,
                high);
    for (int exponent = low; exponent <= high; exponent++) {
        if (exponent % step != 0)
            continue;
        text_append(&plot->script, ends_with(plot->script.data, "(") ? "" : ", ");
        if (exponent >= -2 && exponent <= 3)
            text_printf(&plot->script, "'%g' 1e%d", pow(10, exponent), exponent);
        else
            text_printf(&plot->script, "'1e%d' 1e%d", exponent, exponent);
    }
    text_append(&plot->script, ")\n");
    return pow(10, low);
}

void plot_pi_ticks(Plot *plot, double low, double high) {
    enum { MOST_TICKS = 6, FINEST = 32 };
    int step = 1; /* in pi/FINEST */
    while ((high - low) / (step * M_PI / (double)FINEST) > (double)MOST_TICKS + 0.01)
        step *= 2;
    text_append(&plot->script, "set xtics (");
    for (int tick = (int)ceil(low / M_PI * (double)FINEST / step - 0.01) * step;
         tick * M_PI / (double)FINEST <= high + 1e-6; tick += step) {
        int top = abs(tick);
        int bottom = FINEST;
        for (; bottom > 1 && top % 2 == 0; bottom /= 2)
            top /= 2;
        text_printf(&plot->script, "%s'%s", ends_with(plot->script.data, "(") ? "" : ", ",
                    tick < 0 ? "-" : "");
        if (top != 1)
            text_printf(&plot->script, "%d", top);
        text_append(&plot->script, top > 0 ? "\u03C0" : "");
        if (bottom > 1)
            text_printf(&plot->script, "/%d", bottom);
        text_printf(&plot->script, "' %d*pi/%d", tick, FINEST);
    }
    text_append(&plot->script, ")\n");
}

static bool write_part(const Plot *plot, const char *folder, const char *extension,
                       const Text *contents, Error *error) {
    char *path = format_string("%s/%s.%s", folder, plot->stem, extension);
    const bool is_written = file_write(path, contents, error);
    free(path);
    return is_written;
}

bool plot_save(const Plot *plot, const char *folder, Error *error) {
    return folder_create(folder, error) && write_part(plot, folder, "gp", &plot->script, error) &&
           write_part(plot, folder, "dat", &plot->data, error);
}

static bool run_gnuplot(const Plot *plot, const char *folder, const char *format, Text *picture,
                        Error *error) {
    char *line = format_string("gnuplot --default-settings -e \"piped=1; kind='%s'\" %s.gp", format,
                               plot->stem);
    List command = {0};
    list_add_split(&command, line);
    Outcome outcome;
    bool is_good = process_run(&(Launch){&command, folder, NULL, false}, NULL, &outcome, error);
    if (!is_good)
        error_set(error,
                  "%s. Plots need gnuplot, which 'make deps' or your package manager installs",
                  error->message);
    else if (!outcome.succeeded || outcome.output.length == 0)
        is_good = FAIL(error, "%s/%s.gp: gnuplot failed:\n%s", folder, plot->stem,
                       text_string(&outcome.messages));
    else
        text_append_bytes(picture, outcome.output.data, outcome.output.length);
    outcome_clear(&outcome);
    list_clear(&command);
    free(line);
    return is_good;
}

static bool draw_svg(Plot *plot, const char *folder, Error *error) {
    const uint64_t hash = hash_bytes(hash_bytes(0, plot->script.data, plot->script.length),
                                     text_string(&plot->data), plot->data.length);
    char *mark = format_string("<!-- script and data %016" PRIx64 " -->\n", hash);
    char *path = format_string("%s/%s.svg", folder, plot->stem);
    Error ignored;
    bool is_good = file_read(path, MAX_SVG_BYTES, &plot->svg, &ignored) &&
                   ends_with(text_string(&plot->svg), mark);
    if (!is_good) {
        text_clear(&plot->svg);
        is_good = run_gnuplot(plot, folder, "svg", &plot->svg, error);
        text_append(&plot->svg, mark);
        is_good = is_good && file_write(path, &plot->svg, error);
    }
    if (!is_good)
        text_clear(&plot->svg);
    free(path);
    free(mark);
    return is_good;
}

bool plot_draw(Plot *plot, const char *folder, const char *format, Error *error) {
    if (strcmp(format, "svg") == 0)
        return draw_svg(plot, folder, error);
    Text picture = {0};
    const bool is_good = run_gnuplot(plot, folder, format, &picture, error) &&
                         write_part(plot, folder, format, &picture, error);
    text_clear(&picture);
    return is_good;
}

const char *picture_format(const char *path) {
    static const char *const formats[] = {"svg", "png", "pdf"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; i < COUNT_OF(formats) && dot != NULL; i++)
        if (strcasecmp(dot + 1, formats[i]) == 0)
            return formats[i];
    return NULL;
}

bool plot_export(const Plot *plot, const char *path, Error *error) {
    char *scratch = scratch_create(error);
    Text picture = {0};
    const bool is_good = scratch != NULL && plot_save(plot, scratch, error) &&
                         run_gnuplot(plot, scratch, picture_format(path), &picture, error) &&
                         file_write(path, &picture, error);
    text_clear(&picture);
    scratch_remove(scratch);
    return is_good;
}
