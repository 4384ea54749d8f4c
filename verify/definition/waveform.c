#include "definition/waveform.h"

#include "calculus/enclose/constant.h"
#include "definition/sine.h"

/* A period with fewer inputs has next to no harmonics. One with fewer than AMPLE_INPUTS gives way
 * to the period nearest 0, where floats lie closer together. */
enum { FEWEST_INPUTS = 8, AMPLE_INPUTS = 1024 };

/* An interval may lack this share of a period, so that 1.570796 can stand for pi/2. */
#define END_SLACK 1e-6

static double inputs_in_period(const NumberType *type, double period, Bounds window) {
    return period / type_ulp(type, lesser(greatest_size(window), type->greatest));
}

static Bounds first_period(const NumberType *type, const Span *interval, Bounds ends,
                           double period) {
    const Bounds first = {ends.low, ends.low + period};
    const bool has_first = interval->ends[LOW] != NO_NODE &&
                           inputs_in_period(type, period, first) >= (double)AMPLE_INPUTS;
    if (has_first || !type_is_floating(type))
        return first;
    const double start = greater(ends.low, lesser(0, ends.high - period));
    return (Bounds){start, start + period};
}

/* Returns the x at which the sine has made so many quarter turns. */
static double place_of_quarter(arb_srcptr parameters, double quarters) {
    arb_t x;
    arb_init(x);
    arb_set_d(x, quarters / 4);
    arb_sub(x, x, parameters + SINE_PHASE, SINE_PRECISION);
    arb_div(x, x, parameters + SINE_FREQUENCY, SINE_PRECISION);
    const double place = arb_contains_zero(x) ? 0 : ball_to_double(x);
    arb_clear(x);
    return place;
}

/* Takes the first quarter that starts at a zero, or else one that ends at a zero. */
static void find_quarter(Waveform *waveform, arb_srcptr parameters, Bounds reach) {
    const double first =
        ceil(4 * (reach.low / waveform->period + ball_to_double(parameters + SINE_PHASE)));
    const bool starts_at_peak = fmod(first, 2) != 0;
    for (int skipped = starts_at_peak; skipped >= 0 && !waveform_exists(waveform); skipped--) {
        const Bounds window = {place_of_quarter(parameters, first + skipped),
                               place_of_quarter(parameters, first + skipped + 1)};
        if (window.high <= reach.high)
            *waveform = (Waveform){WAVEFORM_QUARTER, waveform->period, window,
                                   skipped < starts_at_peak ? window.high : window.low};
    }
}

/* In fixed point the input that would end a period is the start of the next, and may be missing. */
static Waveform find_window(const NumberType *type, const Span *interval, arb_srcptr parameters) {
    const bool is_floating = type_is_floating(type);
    const double *given =
        is_floating ? interval->values : (const double[]){interval->least, interval->greatest};
    const Bounds ends = {greater(given[LOW], type->least), lesser(given[HIGH], type->greatest)};
    arb_t inverse;
    arb_init(inverse);
    arb_inv(inverse, parameters + SINE_FREQUENCY, SINE_PRECISION);
    const double period = ball_to_double(inverse);
    arb_clear(inverse);
    const double slack = END_SLACK * period + (is_floating ? 0 : type->least_ulp);
    Waveform waveform = {.kind = WAVEFORM_TOO_SHORT, .period = period};
    if (!isnormal(period))
        return waveform;
    if (ends.high - ends.low + slack >= period) {
        const Bounds window = first_period(type, interval, ends, period);
        waveform = (Waveform){WAVEFORM_PERIOD, period, window, window.low};
    } else {
        find_quarter(&waveform, parameters, (Bounds){ends.low - slack, ends.high + slack});
    }
    if (waveform_exists(&waveform) &&
        inputs_in_period(type, period, waveform.window) < (double)FEWEST_INPUTS)
        waveform.kind = WAVEFORM_TOO_COARSE;
    return waveform;
}

Waveform waveform_of(const Expr *expr, NodeId reference, const NumberType *type,
                     const Span *interval) {
    arb_ptr parameters = _arb_vec_init(SINE_PARAMETERS);
    const Waveform waveform = sine_parameters(parameters, expr, reference)
                                  ? find_window(type, interval, parameters)
                                  : (Waveform){.kind = WAVEFORM_NO_SINE};
    _arb_vec_clear(parameters, SINE_PARAMETERS);
    return waveform;
}

const char *waveform_need(const Waveform *waveform) {
    return waveform->kind == WAVEFORM_NO_SINE
               ? "a reference that is a sine or a cosine of a*x + b, such as sin(2*pi*x)"
           : waveform->kind == WAVEFORM_TOO_SHORT
               ? "an interval with a whole period, or with a quarter from a zero to a peak"
               : "at least 8 inputs in a period";
}
