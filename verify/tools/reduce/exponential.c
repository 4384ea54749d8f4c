#include "tools/reduce/exponential.h"

#include "tools/reduce/polynomials.h"

/* Two parts leave r good to its last bits, even if the first is cut short. */
enum { MOST_STEP_PARTS = 2 };

/* The upper clamp lies this many octaves past the overflow, so that even a rough polynomial
 * overflows there. */
#define PAST_OVERFLOW 0.25

/* Adds n and r, and returns the slope by r. */
static Real split_power(Scheme *scheme, const Power *power, CoreDesign *design) {
    Real slope = power->slope;
    const Operand operand = add_zoom(scheme, power->operand, &slope);
    describe(scheme, "n counts the powers of two, and r is what is left of the argument.");
    const Remainder rest = add_split(scheme, &(Split){operand, real_of("1/%s", quoted(&slope)),
                                                      real_of_double(0), MOST_STEP_PARTS});
    *design = (CoreDesign){.interval = {-rest.reach, rest.reach},
                           .variable = {"r"},
                           .size = power->size,
                           .metric = METRIC_REL};
    return real_of("%s*%s*log(2)", quoted(&slope), quoted(&rest.unit));
}

/* The factor goes into the coefficients, but for a large power of two. A constant term that is the
 * factor itself makes the result exact wherever r is 0. */
static Numeral add_scaled_power(Scheme *scheme, const Power *power, Real factor, double octaves,
                                Metric metric) {
    CoreDesign design;
    const Real slope = split_power(scheme, power, &design);
    design.reference = format_string("%s*exp(%s*x)", quoted(&factor), quoted(&slope));
    design.metric = metric;
    const bool has_unit_slope = real_is(factor, 1) && real_is(slope, copysign(1, slope.value));
    Numeral value;
    if (!is_representable(scheme, factor) || choose(scheme, 2) == 1) {
        value = add_core(scheme, design);
    } else if (has_unit_slope && choose_leading_term(scheme) == LEADING_APART) {
        design.form = format_string("1 + %g*x + x^2*P", slope.value);
        value = sum_of(named("1"), multiply_add(scheme, named("r*r"), add_core(scheme, design),
                                                named(slope.value < 0 ? "-r" : "r")));
    } else {
        design.form = format_string("%s + x*P", quoted(&factor));
        value = multiply_add(scheme, named("r"), add_core(scheme, design),
                             add_constant(scheme, "FACTOR", factor.value));
    }
    return format_numeral("ldexp(%s, %s)", value.text,
                          sum_of(named("n"), add_constant(scheme, "OCTAVES", octaves)).text);
}

Numeral add_power(Scheme *scheme, const Power *power) {
    return add_scaled_power(scheme, power, real_of_double(1), 0, METRIC_REL);
}

Numeral add_power_less_one(Scheme *scheme, const Power *power, double factor) {
    CoreDesign design;
    const Real slope = split_power(scheme, power, &design);
    design.reference = format_string("expm1(%s*x)", quoted(&slope));
    const Numeral small =
        add_step(scheme, "q", add_vanishing(scheme, design, slope, choose_leading_term(scheme)));
    const Numeral unit = add_constant(scheme, "FACTOR", factor);
    const Numeral large = add_step(scheme, "g", format_numeral("ldexp(%s, n)", unit.text));
    return multiply_add(scheme, large, small, sum_of(large, negative_of(unit)));
}

/* Returns the x at which the exponential has so many octaves, moved outward to a round number. */
static double place_of_octaves(const Scheme *scheme, double slope, double octaves, double outward) {
    enum { PARTS_OF_OCTAVE = 8 };
    const double grid = power_of_two(double_exponent(1 / slope)) / (double)PARTS_OF_OCTAVE;
    const bool rises = outward * slope > 0;
    return type_round(scheme_type(scheme), (rises ? ceil : floor)(octaves / slope / grid) * grid,
                      rises ? ROUND_UP : ROUND_DOWN)
        .value;
}

/* An error may carry a result over the largest float too soon or too late. This decides it by x. */
static Numeral guard_overflow(Scheme *scheme, Numeral value, Operand x, Real slope, Real octaves) {
    const NumberType *result = result_type_of(scheme->problem);
    const Real edge = real_of("(log2(%s + %s/2) - %s)/%s", hex_float(result->greatest).text,
                              hex_float(type_ulp(result, result->greatest)).text, quoted(&octaves),
                              quoted(&slope));
    const double last =
        type_round(scheme_type(scheme), edge.value, slope.value > 0 ? ROUND_DOWN : ROUND_UP).value;
    const bool is_past = real_sum(edge, -1, real_of_double(last)).value * slope.value <= 0;
    const Numeral largest = add_constant(scheme, "LARGEST", result->greatest);
    describe(scheme, "A test of x decides where the result overflows.");
    scheme->loses_nan = true;
    return format_numeral("min(%s, %s)*(%s %s%s %s ? %s : 1)", add_step(scheme, "b", value).text,
                          largest.text, x.expression.text, slope.value > 0 ? ">" : "<",
                          is_past ? "=" : "", add_constant(scheme, "EDGE", last).text,
                          largest.text);
}

static Numeral write_power_and_offset(Scheme *scheme, const Composition *f, Operand x) {
    const NumberType *result = result_type_of(scheme->problem);
    const double sign = copysign(1, f->amplitude.value);
    const double slope = f->slope.value;
    const Real octaves = real_sum(f->start, 1, real_of("log2(abs(%s))", quoted(&f->amplitude)));
    const int top = double_exponent(result->greatest) + 1;
    const double least =
        greater(result->least_ulp, ldexp(fabs(f->offset.value), -result->precision - 1));
    const double ends[2] = {
        place_of_octaves(scheme, slope, log2(least) - 2 - octaves.value, -1),
        place_of_octaves(scheme, slope, top + PAST_OVERFLOW - octaves.value, 1)};
    const Operand t = add_clamp(scheme, "t", x, (Bounds){ends[slope < 0], ends[slope > 0]});
    if (scheme->loses_nan)
        describe(scheme, "Past the clamp the result no longer changes.");
    const double most_octaves =
        octaves.value + greater(slope * t.values.low, slope * t.values.high);
    scheme->largest = lesser(exp2(most_octaves) + fabs(f->offset.value), result->greatest);
    const Power power = {t, f->slope, scheme->largest};
    const double apart = fabs(octaves.value) > (double)top / 4 ? rint(octaves.value) : 0;
    const Real factor = real_of("2^(%s - %.0f)", quoted(&octaves), apart);
    const bool is_zero_at_zero = apart == 0 && real_sum(factor, sign, f->offset).value == 0 &&
                                 scheme->problem->metric != METRIC_ABS;
    Numeral value;
    if (is_zero_at_zero) {
        /* Half of 2^n does not overflow before the result does. */
        const bool halves = most_octaves > top - 1;
        value =
            product_of(add_power_less_one(scheme, &power, halves ? factor.value / 2 : factor.value),
                       named(halves ? "2" : "1"));
    } else {
        const bool counts_ulps = scheme->problem->metric == METRIC_ULP && f->offset.value == 0;
        value =
            add_scaled_power(scheme, &power, factor, apart, counts_ulps ? METRIC_ULP : METRIC_REL);
    }
    if (most_octaves > top - 1 && !result->saturates && choose(scheme, 2) == 1)
        value = guard_overflow(scheme, value, x, f->slope, octaves);
    return sum_of(sign < 0 ? negative_of(value) : value,
                  add_constant(scheme, "OFFSET", is_zero_at_zero ? 0 : f->offset.value));
}

/* Under relative error, an offset that cancels the power needs the argument counted from that zero.
 */
Numeral write_exponential(Scheme *scheme, const Composition *f, Operand x) {
    const Real zero = real_of("(log2(-%s/%s) - %s)/%s", quoted(&f->offset), quoted(&f->amplitude),
                              quoted(&f->start), quoted(&f->slope));
    if (scheme->problem->metric == METRIC_ABS || !isnormal(zero.value) || choose(scheme, 2) == 0)
        return write_power_and_offset(scheme, f, x);
    const Composition from_zero = {
        f->offset, real_times(f->offset, -1), f->slope, real_of_double(0), BASIC_EXP2, false};
    return write_power_and_offset(scheme, &from_zero,
                                  add_shift(scheme, "d", x, real_times(zero, -1)));
}
