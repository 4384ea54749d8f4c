#include "show/plot/shared_axis.h"

#include "base/util/memory.h"

enum { CURVE_STEPS = 130 };

/* Widths within this factor count as one. */
#define ALIKE 1.01

static const Argument own_argument = {1, 0};

static bool same_argument(Argument a, Argument b) {
    return a.slope == b.slope && a.offset == b.offset;
}

static Bounds converted(Bounds values, Argument from, Argument to) {
    const double a = (from.slope * values.low + from.offset - to.offset) / to.slope;
    const double b = (from.slope * values.high + from.offset - to.offset) / to.slope;
    return same_argument(from, to) ? values : (Bounds){lesser(a, b), greater(a, b)};
}

static Bounds interval_of(const Result *result) {
    return (Bounds){result->spec->interval.least, result->spec->interval.greatest};
}

static bool is_by_binade(const Result *result) {
    return usual_axis(result, VARIABLE_X).by_binade;
}

/* A sine of very many periods has one step for each binade, which hides the shape of its error.
 * The samples of its spectrum show that, if they are of a period at 0. */
static bool has_useful_outline(const Result *result) {
    const Waveform *waveform = &result->distortion.waveform;
    return is_by_binade(result) && result_has_spectrum(result) &&
           fabs(waveform->window.low) <= waveform->period;
}

/* From the best to the worst. */
typedef enum { RANGE_LINEAR, RANGE_PERIOD, RANGE_BINADES, RANGE_SCALED_BINADES } RangeKind;

static RangeKind range_kind(const Result *result) {
    return !is_by_binade(result)                                    ? RANGE_LINEAR
           : has_useful_outline(result)                             ? RANGE_PERIOD
           : same_argument(argument_of(result->spec), own_argument) ? RANGE_BINADES
                                                                    : RANGE_SCALED_BINADES;
}

static double width_of(const Result *result) {
    const Bounds arguments = arguments_in(result->spec);
    return arguments.high - arguments.low;
}

/* Of those with the best kind of range, it has the middle width, so that most curves fill it. */
static const Result *host_among(const Choices *choices) {
    const Choice *end = choices->all + choices->count;
    RangeKind kind = RANGE_SCALED_BINADES;
    for (const Choice *choice = choices->all; choice < end; choice++)
        if (choice->better == NULL && range_kind(choice->result) < kind)
            kind = range_kind(choice->result);
    const Result *host = choices->all->result;
    int least_distance = INT32_MAX;
    for (const Choice *choice = choices->all; choice < end; choice++) {
        if (choice->better != NULL || range_kind(choice->result) != kind)
            continue;
        int balance = 0;
        const double width = width_of(choice->result);
        for (const Choice *other = choices->all; other < end; other++)
            if (other->better == NULL && range_kind(other->result) == kind)
                balance += (width_of(other->result) > width * ALIKE) -
                           (width_of(other->result) * ALIKE < width);
        const int distance = 2 * abs(balance) + (balance < 0);
        host = distance < least_distance ? choice->result : host;
        least_distance = (int)earlier(least_distance, distance);
    }
    return host;
}

/* The unit is x if all take the same x, and else the function's own argument, such as radians. */
SharedAxis shared_axis(const Choices *choices) {
    const Result *host = host_among(choices);
    const Argument argument = argument_of(host->spec);
    const RangeKind kind = range_kind(host);
    SharedAxis axis = {usual_axis(host, VARIABLE_X), argument, .range = interval_of(host)};
    if (kind >= RANGE_BINADES) {
        axis.host = focused_axis(axis.host, choices->metric, choices->metric);
        axis.places = places_of(axis.host, host->interval);
        return axis;
    }
    for (const Choice *choice = choices->all; choice < choices->all + choices->count; choice++)
        if (choice->better == NULL && !same_argument(argument_of(choice->result->spec), argument))
            axis.unit = own_argument;
    axis.host.by_binade = false;
    axis.range = converted(kind == RANGE_PERIOD ? host->distortion.waveform.window : axis.range,
                           argument, axis.unit);
    axis.places = axis.range;
    return axis;
}

static bool is_angle(const Spec *spec) {
    const char *function = function_of(spec);
    return strcmp(function, "sin") == 0 || strcmp(function, "cos") == 0 ||
           strcmp(function, "tan") == 0;
}

void write_shared_axis(Plot *plot, const SharedAxis *axis) {
    enum { MOST_HALF_TURNS = 8 };
    const Spec *spec = axis->host.result->spec;
    const bool is_own = same_argument(axis->unit, own_argument);
    const Bounds range = axis->range;
    plot->has_doubles = type_is_float64(&spec->numerics.input);
    if (range_kind(axis->host.result) != RANGE_PERIOD &&
        same_argument(axis->unit, argument_of(spec))) {
        write_axis(plot, axis->host);
    } else {
        text_printf(&plot->script, "set xrange [%.17g:%.17g]\n", range.low, range.high);
        if (is_own && is_angle(spec) && range.high - range.low > 1 &&
            greater(-range.low, range.high) <= (double)MOST_HALF_TURNS * M_PI)
            plot_pi_ticks(plot, range.low, range.high);
    }
    if (is_own && axis->host.by_binade)
        return;
    char *label = !is_own          ? format_string("x of %s", spec->texts[KEY_REFERENCE])
                  : is_angle(spec) ? copy_string("x, in radians")
                                   : copy_string("x");
    plot_set_text(plot, "xlabel", label);
    free(label);
}

static double place_on(const SharedAxis *axis, double value) {
    const double cut = lesser(greater(value, axis->range.low), axis->range.high);
    return axis->host.by_binade
               ? axis_place(axis->host, type_round(axis_type(axis->host), cut, ROUND_NEAREST).value)
               : cut;
}

static Steps steps_of_outline(const Result *result) {
    const Bounds window = result->distortion.waveform.window;
    const double width = (window.high - window.low) / (double)OUTLINE_PARTS;
    const Steps steps = {allocate(OUTLINE_PARTS, sizeof(Step)), OUTLINE_PARTS};
    for (int i = 0; i < OUTLINE_PARTS; i++) {
        steps.all[i].places = (Bounds){window.low + i * width, window.low + (i + 1) * width};
        steps.all[i].envelope.errors[METRIC_ABS].high =
            result->distortion.spectrum.outline.sizes[i];
    }
    return steps;
}

static bool does_outline_fill(const SharedAxis *axis, const Result *result) {
    const Bounds window =
        converted(result->distortion.waveform.window, argument_of(result->spec), axis->unit);
    const Bounds own = converted(interval_of(result), argument_of(result->spec), axis->unit);
    const double slack = (axis->range.high - axis->range.low) / (double)CURVE_STEPS;
    return window.low <= greater(axis->range.low, own.low) + slack &&
           window.high >= lesser(axis->range.high, own.high) - slack;
}

Steps steps_on(const SharedAxis *axis, const Result *result, Metric metric, bool *is_sample) {
    const bool takes_outline = metric == METRIC_ABS && !axis->host.by_binade &&
                               has_useful_outline(result) && does_outline_fill(axis, result);
    *is_sample = takes_outline || !result_is_exhaustive(result);
    const Steps own =
        takes_outline ? steps_of_outline(result) : all_steps_of((Axis){.result = result});
    const Argument from = argument_of(result->spec);
    const bool is_reversed = from.slope / axis->unit.slope < 0;
    Steps steps = {allocate(own.count, sizeof(Step)), 0};
    for (size_t i = 0; i < own.count; i++) {
        const Step *step = &own.all[is_reversed ? own.count - 1 - i : i];
        if (isnan(step->places.low + step->places.high))
            continue;
        const Bounds moved = converted(step->places, from, axis->unit);
        const Bounds places = {place_on(axis, moved.low), place_on(axis, moved.high)};
        if (places.low < places.high)
            steps.all[steps.count++] = (Step){places, step->envelope};
    }
    free(own.all);
    widen_steps(&steps, (axis->places.high - axis->places.low) / (double)CURVE_STEPS);
    return steps;
}
