#include "show/plot/axis.h"

#include "base/number/ordinal.h"
#include "show/text/phrases.h"

Axis usual_axis(const Result *result, Variable variable) {
    Axis axis = {.result = result, .variable = variable};
    const Extent interval = axis_interval(axis);
    axis.by_binade = spans_many_binades(axis_type(axis), interval.first, interval.last);
    return axis;
}

double least_shown(const Result *result, Metric first, Metric last) {
    enum { DECADES = 12 };
    double top = 1;
    for (Metric metric = first; metric <= last; metric++)
        if (result_maximum(result, metric) > 0)
            top = lesser(top, result_maximum(result, metric));
    return top * pow(10, -DECADES);
}

static double binades_from_zero(Axis axis, double input) {
    return fabs(binades_to(axis_type(axis), input, false));
}

/* Returns how near to 0 these inputs come, and how far they go, in binades. */
static Bounds reach_of(Axis axis, Extent inputs) {
    const double first = binades_to(axis_type(axis), inputs.first, false);
    const double last = binades_to(axis_type(axis), inputs.last, true);
    return (Bounds){first * last <= 0 ? 0 : lesser(fabs(first), fabs(last)),
                    greater(fabs(first), fabs(last))};
}

Axis focused_axis(Axis axis, Metric first, Metric last) {
    enum { FEWEST_BINADES = 16, LEAST_GAIN = 3 };
    const Result *result = axis.result;
    const double least = least_shown(result, first, last);
    Bounds focus = {INFINITY, 0};
    for (const Envelope *binade = result->binades; binade < result->binades + result->binade_count;
         binade++) {
        const Bounds reach = reach_of(axis, binade->inputs);
        for (Metric metric = first; metric <= last; metric++)
            if (envelope_size(binade, metric) > least)
                focus = (Bounds){lesser(focus.low, reach.low), greater(focus.high, reach.high)};
    }
    const Bounds whole = reach_of(axis, axis_interval(axis));
    const double margin = greater((double)FEWEST_BINADES - (focus.high - focus.low), 0) / 2;
    focus =
        (Bounds){greater(focus.low - margin, whole.low), lesser(focus.high + margin, whole.high)};
    if (axis.by_binade && focus.low < focus.high &&
        (double)LEAST_GAIN * (focus.high - focus.low) < whole.high - whole.low)
        axis.focus = focus;
    return axis;
}

static bool has_focus(Axis axis) {
    return axis.focus.low < axis.focus.high;
}

/* Each compressed part is at most this share of the focus wide. */
#define COMPRESSED_SHARE 0.15

static double compressed(Axis axis, double binades) {
    if (!has_focus(axis))
        return binades;
    const Bounds focus = axis.focus;
    const Bounds whole = reach_of(axis, axis_interval(axis));
    const double room = COMPRESSED_SHARE * (focus.high - focus.low);
    const double size = fabs(binades);
    return copysign(lesser(size, focus.low) * room / greater(focus.low - whole.low, room) +
                        greater(lesser(size, focus.high) - focus.low, 0) +
                        greater(size - focus.high, 0) * room /
                            greater(whole.high - focus.high, room),
                    binades);
}

double axis_place(Axis axis, double input) {
    return axis.by_binade ? compressed(axis, binades_to(axis_type(axis), input, false)) : input;
}

Bounds places_of(Axis axis, Extent inputs) {
    const NumberType *type = axis_type(axis);
    if (axis.by_binade)
        return (Bounds){axis_place(axis, inputs.first),
                        compressed(axis, binades_to(type, inputs.last, true))};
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
            const double binades = binades_from_zero(axis, nearest);
            const bool is_compressed =
                has_focus(axis) && (binades < axis.focus.low || binades > axis.focus.high);
            /* gnuplot 6 refuses a very long list, so those beyond the axis are left out. So are
             * those that the type has no value near. */
            if (exponent % step == 0 && place >= places.low && place <= places.high &&
                fabs(nearest / power - 1) < 0.25 && !is_compressed &&
                (fabs(place) > span / 10 || interval.first > 0 || interval.last < 0))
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

static void shade_compressed_parts(Plot *plot, Axis axis) {
    const Bounds whole = reach_of(axis, axis_interval(axis));
    const Bounds places = places_of(axis, axis_interval(axis));
    const Bounds parts[] = {{whole.low, axis.focus.low}, {axis.focus.high, whole.high}};
    for (int i = 0; i < 4; i++) {
        const double sign = i < 2 ? -1 : 1;
        const double inner = compressed(axis, sign * parts[i % 2].low);
        const double outer = compressed(axis, sign * parts[i % 2].high);
        const double low = greater(lesser(inner, outer), places.low);
        const double high = lesser(greater(inner, outer), places.high);
        if (low < high)
            text_printf(&plot->script,
                        "set object rect from first %.9g, graph 0 to first %.9g, graph 1 fc rgb "
                        "'#e8e8e8' fs solid noborder behind\n",
                        low, high);
    }
}

void write_axis(Plot *plot, Axis axis) {
    const double low = places_of(axis, axis_interval(axis)).low;
    const double high = places_of(axis, axis_interval(axis)).high;
    const char name = "xy"[axis.variable];
    text_printf(&plot->script, "set %crange [%.17g:%.17g]\nset %clabel \"%c%s\"\n", name, low, high,
                name, name,
                has_focus(axis)  ? ", by powers of two; grey parts are compressed"
                : axis.by_binade ? ", by powers of two"
                                 : "");
    if (has_focus(axis))
        shade_compressed_parts(plot, axis);
    if (axis.by_binade)
        write_binade_ticks(plot, axis);
    else if (reads_in_pi(axis.result->spec) && axis.variable == VARIABLE_X)
        plot_pi_ticks(plot, low, high);
    else if (high - low < 1e-2 * greater(-low, high))
        text_printf(&plot->script, "set rmargin 7\nset %ctics ('%s' %.17g, '%s' %.17g)\n", name,
                    end_numeral(axis, low).text, low, end_numeral(axis, high).text, high);
}
