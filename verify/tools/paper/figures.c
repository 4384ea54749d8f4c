#include "tools/paper/figures.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"

#include <math.h>
#include <string.h>

enum { SAMPLES = 400 };

typedef struct {
    const Quintic *quintic;
    const char *title; /* NULL for none */
} Curve;

static void start(Plot *plot, const char *stem, const char *title, int height) {
    plot_init(plot, copy_string(stem), (PlotSize){640, height});
    plot_set_text(plot, "title", title);
    text_append(&plot->script, "set xrange [0:pi/2]\nset xlabel 'x'\n");
    plot_pi_ticks(plot, 0, M_PI_2);
}

/* Block 0 has x, the first polynomial, and each error. Block i has the extrema of curve i. */
static void write_data(Plot *plot, const Curve *curves, int count, int samples) {
    MPFR_DECL_INIT(x, DERIVATION_PRECISION);
    MPFR_DECL_INIT(y, DERIVATION_PRECISION);
    plot_block(plot, "x, the first polynomial, then the error of each");
    for (int i = 0; i <= samples; i++) {
        mpfr_const_pi(x, MPFR_RNDN);
        mpfr_mul_si(x, x, i, MPFR_RNDN);
        mpfr_div_si(x, x, 2L * samples, MPFR_RNDN);
        quintic_value(y, curves[0].quintic, x);
        double row[2 + QUINTICS] = {mpfr_get_d(x, MPFR_RNDN), mpfr_get_d(y, MPFR_RNDN)};
        for (int curve = 0; curve < count; curve++) {
            quintic_error(y, curves[curve].quintic, x);
            row[2 + curve] = fabs(mpfr_get_d(y, MPFR_RNDN)) < 1e-50 ? 0 : mpfr_get_d(y, MPFR_RNDN);
        }
        plot_row(plot, row, 2 + (size_t)count);
    }
    for (int curve = 0; curve < count; curve++) {
        const Quintic *quintic = curves[curve].quintic;
        plot_block(plot, "extrema: x, error");
        for (int i = 0; i < quintic->peak_count; i++)
            PLOT_ROW(plot, mpfr_get_d(quintic->peak_places[i], MPFR_RNDN),
                     mpfr_get_d(quintic->peak_errors[i], MPFR_RNDN));
    }
    text_append(&plot->script, "at_most_end(x) = x < pi/2 ? x : pi/2 # the data are rounded\n");
}

/* Just outside each extremum. Where curves nearly coincide, `level` is that of the outermost, and
 * each has a row of its own beyond it. */
static void label_peaks(Plot *plot, const Quintic *quintic, double unit, int colour, double level,
                        int row) {
    for (int i = 0; i < quintic->peak_count; i++) {
        const double x = mpfr_get_d(quintic->peak_places[i], MPFR_RNDN);
        const double error = mpfr_get_d(quintic->peak_errors[i], MPFR_RNDN);
        if (level > 0 && x > 1.57) {
            text_printf(&plot->script,
                        "set label '%s' at pi/2, %.6g right offset -0.6, 0.7 textcolor lt %d\n",
                        rounded(error, 5).text, error / unit, colour);
            continue;
        }
        text_printf(
            &plot->script,
            "set label '%s at %.4f\u03C0' at %.6f, %.6g %s offset %s, %.1f textcolor lt %d front\n",
            rounded(error, 5).text, x / M_PI, x > 1.35 ? M_PI_2 : x,
            (level > 0 ? copysign(level, error) : error) / unit, x > 1.35 ? "right" : "center",
            x > 1.35 ? "-0.3" : "0", copysign(0.9 + row, error), colour);
    }
}

static void write_plot_command(Plot *plot, const Curve *curves, int count, const char *value) {
    for (int i = 0; i < count; i++) {
        text_printf(&plot->script,
                    "%sdata index 0 using (at_most_end($1)):(%s($%d)) with lines lt %d dt %d title "
                    "'%s', \\\n",
                    i == 0 ? "plot " : "     ", value, i + 3, i + 1, i % 5 + 1,
                    curves[i].title != NULL ? curves[i].title : "");
        text_printf(&plot->script,
                    "     data index %d using (at_most_end($1)):(%s($2)) with points lt %d ps 0.7 "
                    "notitle%s\n",
                    i + 1, value, i + 1, i + 1 < count ? ", \\" : "");
    }
}

static void plot_errors(Plot *plot, const Curve *curves, int count, int exponent,
                        bool are_stacked) {
    const double unit = pow(10, exponent);
    double low = 0;
    double high = 0;
    for (const Curve *curve = curves; curve < curves + count; curve++) {
        for (int i = 0; i < curve->quintic->peak_count; i++) {
            low = fmin(low, mpfr_get_d(curve->quintic->peak_errors[i], MPFR_RNDN));
            high = fmax(high, mpfr_get_d(curve->quintic->peak_errors[i], MPFR_RNDN));
        }
    }
    const double margin = (high - low) * (are_stacked ? 0.14 * count : 0.14);
    write_data(plot, curves, count, SAMPLES);
    text_printf(&plot->script,
                "set ylabel 'error, in units of 1e%d'\nset yrange [%.6g:%.6g]\nset xzeroaxis lt "
                "%d\nscaled(error) = error/1e%d\n",
                exponent, (low - (low < 0 ? margin : margin / 3)) / unit, (high + margin) / unit,
                GREY, exponent);
    for (int i = 0; i < count; i++)
        label_peaks(plot, curves[i].quintic, unit, i + 1, are_stacked ? fmax(high, -low) : 0,
                    are_stacked ? i : 0);
    write_plot_command(plot, curves, count, "scaled");
}

static void plot_two_nodes(Plot *plot) {
    static const double nodes[2] = {LOWER_TRIAL_NODE, HIGHER_TRIAL_NODE};
    Quintic quintics[2];
    char *titles[2];
    MPFR_DECL_INIT(node, DERIVATION_PRECISION);
    for (int i = 0; i < 2; i++) {
        titles[i] = format_string("x1 = %g, %s the best", nodes[i], i == 0 ? "below" : "above");
        mpfr_set_d(node, nodes[i], MPFR_RNDN);
        quintic_init(&quintics[i], titles[i]);
        derive_unit_slope(&quintics[i], node);
    }
    plot_errors(plot, (const Curve[]){{&quintics[0], titles[0]}, {&quintics[1], titles[1]}}, 2, -4,
                true);
    for (int i = 0; i < 2; i++) {
        quintic_clear(&quintics[i]);
        free(titles[i]);
    }
}

static void plot_chebyshev(Plot *plot, const Quintic *chebyshev) {
    plot_errors(plot, &(Curve){chebyshev, "error E(x), left axis"}, 1, -5, false);
    plot->script.length--;
    text_printf(&plot->script,
                ", \\\n     data index 0 using (at_most_end($1)):2 axes x1y2 with lines lt %d dt 2 "
                "title 'g(x), right axis'\n",
                VERMILION);
}

static void plot_all(Plot *plot, const Derivation *derivation) {
    Curve curves[QUINTICS];
    char *titles[QUINTICS];
    for (int i = 0; i < QUINTICS; i++) {
        const Quintic *quintic = &derivation->quintics[i];
        titles[i] = format_string("%s: %s", quintic->name + strlen("sin-"),
                                  rounded(mpfr_get_d(quintic->largest, MPFR_RNDN), 4).text);
        curves[i] = (Curve){quintic, titles[i]};
    }
    write_data(plot, curves, QUINTICS, 2 * SAMPLES);
    plot_log_axis(plot, 1e-6, 9e-3);
    text_printf(&plot->script,
                "set ylabel 'size of the error'\nsize(error) = abs(error) + 1e-30\n"
                "set arrow from 0, 1e-4 to pi/2, 1e-4 nohead lt %d\nset label \"the title's 1e-4\" "
                "at 0.02, 1e-4 offset 0, 0.6\n",
                GREY);
    write_plot_command(plot, curves, QUINTICS, "size");
    for (int i = 0; i < QUINTICS; i++)
        free(titles[i]);
}

/* Each harmonic has a bar for each of the paper's polynomials, and one for the best SFDR. */
static void plot_spectra(Plot *plot, const NamedSpectrum *spectra) {
    enum { ORDERS = 5, BARS = PAPER_POLYNOMIALS + 1 };
    plot_init(plot, copy_string("figure-8-spectra"), (PlotSize){640, 500});
    plot_set_text(plot, "title", "8. The first harmonics, with each SFDR");
    text_append(&plot->script,
                "set xrange [2:12]\nset xtics 3, 2\nset xlabel 'harmonic'\nfoot = -120\n"
                "set yrange [foot:-55]\nset ylabel 'dB, relative to the tone'\n"
                "unset grid\nset grid ytics lc rgb '#dddddd' dt solid\n");
    for (int bar = 0; bar < BARS; bar++) {
        const NamedSpectrum *named = &spectra[bar < PAPER_POLYNOMIALS ? bar : BEST_SFDR];
        const Harmonic *peaks = named->distortion.spectrum.peaks;
        plot_block(plot, named->name);
        for (int i = 0; i < ORDERS; i++)
            PLOT_ROW(plot, (double)peaks[i].order, rint(100 * decibels(peaks[i].amplitude)) / 100);
        text_printf(&plot->script,
                    "%sdata index %d using 1:2:($1 + %g):($1 + %g):(foot):2 with boxxyerror lt %d "
                    "fs solid noborder title '%s: %.1f dB'%s\n",
                    bar == 0 ? "plot " : "     ", bar, 0.3 * bar - 0.75, 0.3 * bar - 0.48, bar + 1,
                    named->name + strlen("sin-"), named->distortion.levels[DISTORTION_SFDR],
                    bar + 1 < BARS ? ", \\" : "");
    }
}

void plot_paper(Plot *figures, const Paper *paper) {
    const Derivation *derivation = &paper->derivation;
    const Quintic *quintics = derivation->quintics;
    start(&figures[0], "figure-1-taylor", "1. The error of the Taylor polynomial", 400);
    plot_errors(&figures[0], &(Curve){&quintics[TAYLOR], NULL}, 1, -3, false);
    start(&figures[1], "figure-2-end-point-fit", "2. The error of the end-point fit", 400);
    plot_errors(&figures[1], &(Curve){&quintics[HERMITE], NULL}, 1, -4, false);
    start(&figures[2], "figure-3-two-nodes", "3. E(x, x1) for two x1 of our choice", 440);
    plot_two_nodes(&figures[2]);
    char *title = format_string("4. The equioscillating error at x1 = %.6f",
                                mpfr_get_d(derivation->values[BEST_NODE], MPFR_RNDN));
    start(&figures[3], "figure-4-equioscillation", title, 400);
    free(title);
    plot_errors(&figures[3], &(Curve){&quintics[UNIT_SLOPE], NULL}, 1, -4, false);
    start(&figures[4], "figure-5-chebyshev", "5. The Chebyshev polynomial g(x) and its error", 440);
    text_append(&figures[4].script,
                "set border 11\nunset rmargin\nset y2range [-0.13:1.13]\nset y2tics 0, 0.2, 1 "
                "nomirror out scale 0.6 textcolor rgb '#222222'\nset y2label 'g(x)'\n");
    plot_chebyshev(&figures[4], &quintics[CHEBYSHEV]);
    start(&figures[5], "figure-6-all-errors", "6. All six polynomials, with their largest errors",
          500);
    plot_all(&figures[5], derivation);
    start(&figures[6], "figure-7-chebyshev-and-remez", "7. Chebyshev against Remez", 500);
    plot_errors(&figures[6],
                (const Curve[]){{&quintics[CHEBYSHEV], "Chebyshev"},
                                {&quintics[REMEZ_PINNED], "Remez, g(\u03C0/2) = 1"},
                                {&quintics[REMEZ], "Remez, free"}},
                3, -5, true);
    plot_spectra(&figures[SPECTRA_FIGURE], paper->spectra);
}
