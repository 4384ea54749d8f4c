#include "show/text/speed_text.h"

#include "show/text/escape.h"

#define SHORTEST_SHOWN 0.01

Numeral spread_numeral(Spread spread) {
    const int decimals = spread.median < 10 ? 2 : 1;
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%.*f +- %.*f", decimals, spread.median, decimals,
             (spread.quartiles.high - spread.quartiles.low) / 2);
    if (spread.quartiles.low == 0 || spread.median < SHORTEST_SHOWN)
        snprintf(numeral.text, sizeof numeral.text, "< %.2f",
                 spread.quartiles.high + SHORTEST_SHOWN);
    return isnan(spread.median) ? (Numeral){"-"} : numeral;
}

Numeral speed_up_numeral(const Speed *speed, Pace pace, InputOrder order) {
    const double ratio = speed_up(speed, pace, order);
    Numeral numeral;
    snprintf(numeral.text, sizeof numeral.text, "%.*fx", ratio < 2 ? 2 : 1, ratio);
    return isfinite(ratio) ? numeral : (Numeral){"-"};
}

void phrase_speed(Text *text, const Spec *spec, const Speed *speed) {
    text_printf(text, "%s by %s with %s\nTimed on",
                spec_has_formula(spec) ? "Its emitted C is compiled" : "Compiled", speed->compiler,
                speed->flags);
    for (Variable i = 0; i < spec->numerics.arity; i++)
        text_printf(text, "%s %s in [%s, %s]", i > 0 ? " and" : "", variable_name(i),
                    rounded(speed->inputs[i].low, 7).text, rounded(speed->inputs[i].high, 7).text);
    text_printf(text, "%s, %s%s\n", speed->is_partial ? " where the result is finite" : "",
                speed->libm_call != NULL ? "beside libm's " : "alone: libm lacks the reference",
                speed->libm_call != NULL ? speed->libm_call : "");
    if (speed->libm_call != NULL)
        text_printf(text, "That call is built by the same compiler with %s\n", speed->libm_flags);
    text_printf(text,
                "Times are in ns for each value, and latency is for each call.\nEach is the median "
                "of %d runs, +- their spread.\n",
                TIMED_RUNS);
}

void phrase_unsteady_speed(Text *text, const Speed *speed) {
    if (speed_is_unsteady(speed))
        text_append(text, "Some times vary too much for a speed-up: the machine is busy, or a "
                          "latency is too short to measure\n");
}

void terminal_speed(Text *text, const Spec *spec, const Speed *speed, Palette palette) {
    text_append(text, palette.bold);
    escape_terminal(text, spec->name);
    text_printf(text, "%s\n", palette.plain);
    Text lines = {0};
    phrase_speed(&lines, spec, speed);
    terminal_lines(text, text_string(&lines), 0, 0);
    text_clear(&lines);
    text_printf(text, "\n  %-19s %-16s %-16s %s\n", "", "this", "libm", "speed-up");
    for (Pace pace = 0; pace < PACE_COUNT; pace++)
        for (InputOrder order = 0; order < ORDER_COUNT; order++)
            text_printf(text, "  %-11s %-7s %-16s %-16s %s\n", order == 0 ? pace_names[pace] : "",
                        order_names[order], spread_numeral(speed->ours[pace][order]).text,
                        spread_numeral(speed->libm[pace][order]).text,
                        speed_up_numeral(speed, pace, order).text);
}
