#include "show/plot/limit_curves.h"

#include "show/text/phrases.h"

static bool is_drawn(const Verdict *verdict, Metric metric) {
    return verdict->curve != NULL && verdict_metric(verdict) == metric;
}

bool has_limit_curve(const Result *result, Metric metric) {
    for (size_t i = 0; i < result->verdict_count; i++)
        if (is_drawn(&result->verdicts[i], metric))
            return true;
    return false;
}

Bounds write_limit_curves(Plot *plot, Axis axis, Metric metric) {
    const Result *result = axis.result;
    Bounds extent = {INFINITY, 0};
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        if (!is_drawn(verdict, metric))
            continue;
        plot_block(plot, "x, limit");
        for (size_t cell = 0; cell < result->cell_count; cell++) {
            const Bounds places = places_of(axis, result->cells[cell].inputs);
            for (int side = LOW; side <= HIGH; side++) {
                const double value = verdict->curve[cell][side] / drawn_unit(result->spec, metric);
                PLOT_ROW(plot, side == LOW ? places.low : places.high, value);
                if (value > 0 && value < INFINITY)
                    extent = (Bounds){lesser(extent.low, value), greater(extent.high, value)};
            }
        }
    }
    return extent;
}

void draw_limit_curves(Plot *plot, const Result *result, Metric metric, int block, bool is_signed) {
    bool is_named[2] = {false, false};
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        if (!is_drawn(verdict, metric))
            continue;
        const bool is_claim = verdict->requirement->is_claim;
        for (int side = 0; side <= is_signed; side++) {
            text_printf(
                &plot->script,
                ", \\\n     data index %d using 1:(%sshown($2)) with lines lt %d lw 1.5 dt 2 ",
                block, side == 0 ? "" : "-", is_claim ? ORANGE : GREEN);
            if (is_named[is_claim])
                text_append(&plot->script, "notitle");
            else
                text_printf(&plot->script, "title '%s %s'", metric_title(result->spec, metric),
                            is_claim ? "claim" : "limit");
            is_named[is_claim] = true;
        }
        block++;
    }
}
