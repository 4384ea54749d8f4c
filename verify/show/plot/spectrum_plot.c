#include "show/plot/spectrum_plot.h"

#include "base/util/memory.h"
#include "show/text/spectrum_text.h"

/* In dB: how far the axis reaches below the largest harmonic, and the step of its ticks. */
#define DEPTH 70.0
#define TICK 10.0

static void write_order_axis(Plot *plot, uint64_t highest) {
    static const char *const labels[] = {"2",   "3",   "5",    "10",  "30",
                                         "100", "300", "1000", "1e4", "1e5"};
    const double end = 1.25 * (double)highest;
    text_printf(&plot->script,
                "set logscale x\nset xrange [1.6:%.9g]\nset xlabel 'harmonic; above %d, the "
                "largest of each group'\nset xtics (",
                end, FIRST_ORDERS);
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (end < 2000 || labels[i][0] == '1' || i == 1)
            text_printf(&plot->script, "%s'%s' %s", ends_with(plot->script.data, "(") ? "" : ", ",
                        labels[i], labels[i]);
    text_append(&plot->script, ")\n");
}

void plot_spectrum(Plot *plot, const Result *result) {
    const Distortion *distortion = &result->distortion;
    const Spectrum *spectrum = &distortion->spectrum;
    const Requirement *limit = spec_requirement(result->spec, REQUIRE_SFDR);
    const double largest = harmonic_level(spectrum, &distortion->largest);
    const double top = greater(-distortion->levels[DISTORTION_SFDR],
                               limit != NULL ? lesser(-limit->decibels, largest + DEPTH) : largest);
    const double foot =
        TICK * floor(greater(largest - DEPTH, decibels(spectrum->margin) - TICK) / TICK);
    uint64_t highest = FIRST_ORDERS;
    plot_block(plot, "harmonic, its level in dB");
    for (const Harmonic *peak = spectrum->peaks; peak < spectrum->peaks + spectrum->peak_count;
         peak++) {
        const double level = harmonic_level(spectrum, peak);
        const bool is_drawn = !harmonic_is_hidden(spectrum, peak) && level > foot;
        PLOT_ROW(plot, (double)peak->order, is_drawn ? rint(1e3 * level) / 1e3 : foot);
        highest = is_drawn && peak->order > highest ? peak->order : highest;
    }
    plot_block(plot, "the largest");
    PLOT_ROW(plot, (double)distortion->largest.order, rint(1e3 * largest) / 1e3);
    write_order_axis(plot, highest);
    text_printf(&plot->script,
                "foot = %g\nset yrange [foot:%g]\nset ylabel 'dB, relative to the tone'\n"
                "plot data index 0 using 1:(foot):(0):($2 - foot) with vectors nohead lt %d "
                "title 'THD %s'",
                foot, TICK * ceil(top / TICK + 0.3), BLUE,
                level_numeral(result, DISTORTION_THD).text);
    if (distortion->is_in_noise)
        text_printf(&plot->script, ", \\\n     %.3f with lines lt %d lw 1 title 'SFDR %s'",
                    -distortion->levels[DISTORTION_SFDR], VERMILION,
                    level_numeral(result, DISTORTION_SFDR).text);
    else
        text_printf(&plot->script, ", \\\n     data index 1 with points lt %d pt 7 title 'SFDR %s'",
                    VERMILION, level_numeral(result, DISTORTION_SFDR).text);
    if (limit != NULL)
        text_printf(&plot->script, ", \\\n     %.9g with lines lt %d lw 1.5 dt 2 title 'limit'",
                    -limit->decibels, GREEN);
    text_append(&plot->script, "\n");
}
