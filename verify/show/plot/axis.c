#include "show/plot/axis.h"

#include "base/number/ordinal.h"
#include "show/text/phrases.h"

Axis usual_axis(const Result *result, Variable variable) {
    Axis axis = {result, variable, false};
    const Extent interval = axis_interval(axis);
    axis.by_binade = spans_many_binades(axis_type(axis), interval.first, interval.last);
    return axis;
}

double axis_place(Axis axis, double input) {
    return axis.by_binade ? binades_to(axis_type(axis), input, false) : input;
}

Bounds places_of(Axis axis, Extent inputs) {
    const NumberType *type = axis_type(axis);
    if (axis.by_binade)
        return (Bounds){axis_place(axis, inputs.first), binades_to(type, inputs.last, true)};
    const bool is_last = double_bits(inputs.last) == double_bits(axis_interval(axis).last);
    return (Bounds){inputs.first, value_at(type, ordinal_of(type, inputs.last) + !is_last)};
}

static void write_binade_ticks(Plot *plot, Axis axis) {
    const Extent interval = axis_interval(axis);
    const Bounds places = places_of(axis, interval);
    const double span = places.high - places.low;
    const int step = span > 2500   ? 200
                     : span > 1200 ? 100
                     : span > 600  ? 50
                     : span > 300  ? 25
                     : span > 140  ? 20
                     : span > 90   ? 10
                     : span > 45   ? 4
                     : span > 16   ? 2
                                   : 1;
    text_printf(&plot->script, "set %ctics ('0' 0", "xy"[axis.variable]);
    for (int sign = -1; sign <= 1 && span >= 4; sign += 2) {
        /* None so near 0 that the labels would meet. */
        for (int exponent = DBL_MIN_10_EXP; exponent <= DBL_MAX_10_EXP; exponent++) {
            const double power = sign * pow(10, exponent);
            const double nearest = type_round(axis_type(axis), power, ROUND_NEAREST).value;
            const double place = axis_place(axis, nearest);
            /* None that the type has no value near. */
            if (exponent % step == 0 && fabs(nearest / power - 1) < 0.25 &&
                (fabs(place) > span / 8 || interval.first > 0 || interval.last < 0))
                text_printf(&plot->script, exponent == 0 ? ", '%s1%.0d' %.4f" : ", '%s1e%d' %.4f",
                            sign < 0 ? "-" : "", exponent, place);
        }
    }
    for (int side = LOW; side <= HIGH && span < 4; side++)
        text_printf(&plot->script, ", '%s' %.9g",
                    rounded(side == LOW ? interval.first : interval.last, 7).text,
                    side == LOW ? places.low : places.high);
    text_append(&plot->script, ")\n");
}

static Numeral end_numeral(Axis axis, double end) {
    return decimal_value(axis_type(axis), end);
}

void write_axis(Plot *plot, Axis axis) {
    const double low = places_of(axis, axis_interval(axis)).low;
    const double high = places_of(axis, axis_interval(axis)).high;
    const char name = "xy"[axis.variable];
    text_printf(&plot->script, "set %crange [%.17g:%.17g]\nset %clabel \"%c%s\"\n", name, low, high,
                name, name, axis.by_binade ? ", with the same width for each binade" : "");
    if (axis.by_binade)
        write_binade_ticks(plot, axis);
    else if (reads_in_pi(axis.result->spec) && axis.variable == VARIABLE_X)
        plot_pi_ticks(plot, low, high);
    else if (high - low < 1e-2 * greater(-low, high))
        text_printf(&plot->script, "set rmargin 7\nset %ctics ('%s' %.17g, '%s' %.17g)\n", name,
                    end_numeral(axis, low).text, low, end_numeral(axis, high).text, high);
}
