#include "tools/reduce/saturating.h"

#include "tools/reduce/exponential.h"
#include "tools/reduce/polynomials.h"

#include <limits.h>

/* From these arguments on, the distance to the limit is small enough to carry its own roundings. */
#define TANH_SPLIT 0.625
#define ERF_SPLIT 1.125

/* It is amplitude f(slope t), with both of those positive. */
typedef struct {
    Operand t;
    Real amplitude;
    Real slope;
    BasicFunction function;
    Metric metric;
} Curve;

/* Returns the t past which the curve is within this of its limit. */
static double place_of_tail(const Scheme *scheme, const Curve *curve, double distance) {
    const double step = 0.125;
    const double share = distance / curve->amplitude.value;
    double u = 1;
    while ((curve->function == BASIC_ERF ? erfc(u) : 2 * exp(-2 * u)) > share)
        u += step;
    return to_arithmetic(scheme->problem, u / curve->slope.value);
}

/* From there on the limit itself is the correctly rounded result. */
static double place_of_limit(const Scheme *scheme, const Curve *curve) {
    return place_of_tail(scheme, curve, curve->amplitude.value * epsilon_of(scheme->problem) / 16);
}

/* The tail may take half of the error that is allowed. */
static double place_of_clamp(const Scheme *scheme, const Curve *curve) {
    return lesser(
        place_of_tail(scheme, curve, allowed_error(scheme->problem, curve->amplitude.value) / 2),
        place_of_limit(scheme, curve));
}

static Operand add_size(Scheme *scheme, Operand t) {
    return t.values.low >= 0 ? t : add_abs(scheme, "w", t);
}

static Numeral with_sign_of(Numeral value, Operand t) {
    return t.values.low >= 0 ? value
                             : format_numeral("copysign(%s, %s)", value.text, t.expression.text);
}

/* Returns the curve on a short interval. */
static Numeral add_odd_core(Scheme *scheme, const Curve *curve, CoreDesign design) {
    const char *name = curve->function == BASIC_TANH  ? "tanh"
                       : curve->function == BASIC_ERF ? "erf"
                                                      : "atan";
    const Real slope = real_of("%s*%s%s", quoted(&curve->amplitude), quoted(&curve->slope),
                               curve->function == BASIC_ERF ? "*2/sqrt(pi)" : "");
    add_step(scheme, "s", product_of(design.variable, design.variable));
    design.reference =
        format_string("%s*%s(%s*x)", quoted(&curve->amplitude), name, quoted(&curve->slope));
    design.square = "s";
    design.size = scheme->largest;
    design.metric = curve->metric;
    const bool is_long = design.pins_high_end || design.is_rational;
    return add_vanishing(scheme, design, slope,
                         is_long ? LEADING_INSIDE : choose_leading_term(scheme));
}

/* The pin leaves the tail its share of the error. */
static Numeral write_clamped(Scheme *scheme, const Curve *curve) {
    const double end = place_of_clamp(scheme, curve);
    const double size = greatest_size(curve->t.values);
    const Operand t = add_clamp(scheme, "r", curve->t, (Bounds){-end, end});
    describe(scheme, "Past the clamp the function is close enough to its limit.");
    return add_odd_core(scheme, curve,
                        (CoreDesign){.interval = {0, lesser(end, size)},
                                     .variable = t.expression,
                                     .is_rational = choose(scheme, 2) == 1,
                                     .pins_high_end = size > end});
}

/* A NaN takes the branch of the small arguments, which keeps it. */
static Numeral join_at(Scheme *scheme, const Curve *curve, Operand size, double split,
                       Numeral large) {
    large = add_step(scheme, "l", with_sign_of(large, curve->t));
    const Numeral small = add_step(
        scheme, "f",
        add_odd_core(scheme, curve,
                     (CoreDesign){.interval = {0, split}, .variable = curve->t.expression}));
    describe(scheme, "A polynomial takes the small arguments, whose results would cancel.");
    scheme->loses_nan = false;
    return format_numeral("%s >= %s ? %s : %s", size.expression.text,
                          add_constant(scheme, "SPLIT", split).text, large.text, small.text);
}

static Power doubled_power(const Curve *curve, Operand operand, double sign) {
    return (Power){operand, real_of("%g*%s/log(2)", 2 * sign, quoted(&curve->slope)),
                   curve->amplitude.value / 2};
}

/* tanh(u) is E/(E + 2) with E = expm1(2u), and also 1 - 2/(exp(2u) + 1). */
static Numeral write_tanh_by_power(Scheme *scheme, const Curve *curve) {
    const Operand size = add_size(scheme, curve->t);
    const Power power = doubled_power(
        curve, add_clamp(scheme, "j", size, (Bounds){-INFINITY, place_of_limit(scheme, curve)}), 1);
    const Numeral amplitude = add_constant(scheme, "LIMIT", curve->amplitude.value);
    describe(scheme, "It is a quotient of exponentials.");
    if (choose(scheme, 2) == 0) {
        add_step(scheme, "b", add_power_less_one(scheme, &power, 1));
        return with_sign_of(product_of(named("b/(b + 2)"), amplitude), curve->t);
    }
    add_step(scheme, "b", add_power(scheme, &power));
    const Numeral gap = format_numeral(
        "-%s/(b + 1)", add_constant(scheme, "SPAN", 2 * curve->amplitude.value).text);
    return join_at(scheme, curve, size,
                   to_arithmetic(scheme->problem, TANH_SPLIT / curve->slope.value),
                   sum_of(amplitude, gap));
}

/* Returns the curve's height above its lower limit. exp(-2u) overflows before that is 0, so the
 * second way takes the exponential of a negative number on both sides. */
static Numeral write_sigmoid(Scheme *scheme, const Curve *curve, bool ends_at_zero) {
    const NumberType *result = result_type_of(scheme->problem);
    const double high = place_of_limit(scheme, curve);
    const double vanishing =
        (log(2 * curve->amplitude.value) - log(result->least_ulp) + 2) / (2 * curve->slope.value);
    const double low =
        ends_at_zero
            ? to_arithmetic(scheme->problem, leading_bits(real_of_double(vanishing), CHAR_BIT))
            : high;
    const Numeral span = add_constant(scheme, "SPAN", 2 * curve->amplitude.value);
    const bool takes_size = ends_at_zero && choose(scheme, 2) == 1;
    const Operand t =
        takes_size ? add_clamp(scheme, "j", add_size(scheme, curve->t), (Bounds){-INFINITY, low})
                   : add_clamp(scheme, "j", curve->t, (Bounds){-low, high});
    const Power power = doubled_power(curve, t, -1);
    describe(scheme, "It is a quotient of exponentials.");
    add_step(scheme, "b", add_power(scheme, &power));
    return takes_size ? format_numeral("(%s < 0 ? %s : %s)/(1 + b)", curve->t.expression.text,
                                       product_of(named("b"), span).text, span.text)
                      : format_numeral("%s/(1 + b)", span.text);
}

/* The fourth root of erfc is nearly a polynomial. */
static Numeral write_erf_by_tail(Scheme *scheme, const Curve *curve) {
    const bool is_joined = curve->metric != METRIC_ABS || choose(scheme, 2) == 1;
    const double split =
        is_joined ? to_arithmetic(scheme->problem, ERF_SPLIT / curve->slope.value) : 0;
    const Operand size = add_size(scheme, curve->t);
    const double end = greater(
        place_of_tail(scheme, curve, allowed_error(scheme->problem, curve->amplitude.value) / 8),
        2 * split);
    const Operand clamped = add_clamp(scheme, "j", size, (Bounds){-INFINITY, end});
    const Numeral variable =
        add_step(scheme, "z", sum_of(clamped.expression, add_constant(scheme, "START", -split)));
    char *tail = format_string("(%s*erfc(%s*(x + %s)))", quoted(&curve->amplitude),
                               quoted(&curve->slope), hex_float(split).text);
    const Numeral root = add_core(scheme, (CoreDesign){format_string("%s^(1/4)", tail),
                                                       NULL,
                                                       format_string("4*%s^(3/4)", tail),
                                                       {0, end - split},
                                                       variable,
                                                       .size = curve->amplitude.value / 2,
                                                       .metric = METRIC_ABS});
    free(tail);
    add_step(scheme, "q", product_of(root, root));
    describe(scheme, "The distance to the limit is the fourth power of a polynomial.");
    const Numeral large = multiply_add(scheme, named("-q"), named("q"),
                                       add_constant(scheme, "LIMIT", curve->amplitude.value));
    return is_joined ? join_at(scheme, curve, size, split, large) : with_sign_of(large, curve->t);
}

/* atan(u) is pi/2 - atan(1/u). */
static Numeral write_atan(Scheme *scheme, const Curve *curve) {
    const double one = to_arithmetic(scheme->problem, 1 / curve->slope.value);
    const double most = greatest_size(curve->t.values);
    if (most <= one)
        return add_odd_core(scheme, curve,
                            (CoreDesign){.interval = {0, most}, .variable = curve->t.expression});
    const Operand size = add_size(scheme, curve->t);
    const char *w = size.expression.text;
    const Real limit = real_of("%s*pi/2", quoted(&curve->amplitude));
    const Numeral edge = add_constant(scheme, "SPLIT", one);
    const Numeral inverse =
        add_constant(scheme, "INVERSE", real_of("1/%s^2", quoted(&curve->slope)).value);
    const Numeral variable =
        add_step(scheme, "r", format_numeral("min(%s, %s/%s)", w, inverse.text, w));
    const Numeral small = add_step(
        scheme, "f",
        add_odd_core(scheme, curve, (CoreDesign){.interval = {0, one}, .variable = variable}));
    Numeral gap = negative_of(small);
    if (!is_representable(scheme, limit) && choose(scheme, 2) == 1)
        gap = sum_of(add_constant(scheme, "LIMIT_REST", rounding_rest(scheme, limit).value), gap);
    describe(scheme, "A large argument is inverted, and its result is taken off the limit.");
    return with_sign_of(format_numeral("%s > %s ? %s : %s", w, edge.text,
                                       sum_of(add_constant(scheme, "LIMIT", limit.value), gap).text,
                                       small.text),
                        curve->t);
}

Numeral write_saturating(Scheme *scheme, const Composition *f, Operand x) {
    Curve curve = {
        add_shift(scheme, "t", x, real_of("%s/%s", quoted(&f->start), quoted(&f->slope))),
        real_of("abs(%s)", quoted(&f->amplitude)), real_of("abs(%s)", quoted(&f->slope)),
        f->function, metric_under_offset(scheme, f->offset)};
    double sign = copysign(1, f->amplitude.value * f->slope.value);
    Real offset = f->offset;
    curve.t = add_zoom(scheme, curve.t, &curve.slope);
    scheme->largest =
        curve.amplitude.value * (f->function == BASIC_ATAN ? M_PI_2 : 1) + fabs(offset.value);
    const bool is_relative = scheme->problem->metric != METRIC_ABS;
    const bool ends_at_zero =
        is_relative && real_sum(curve.amplitude, -copysign(1, offset.value), offset).value == 0;
    Numeral value;
    if (f->function == BASIC_ATAN) {
        value = write_atan(scheme, &curve);
    } else if (!ends_at_zero && choose(scheme, 2) == 0) {
        value = write_clamped(scheme, &curve);
    } else if (f->function == BASIC_ERF) {
        value = write_erf_by_tail(scheme, &curve);
    } else if (offset.value == 0 && (is_relative || choose(scheme, 2) == 0)) {
        value = write_tanh_by_power(scheme, &curve);
    } else {
        if (sign * offset.value < 0) { /* The limit that is nearer to 0 must be the lower one. */
            curve.t = negative_operand(curve.t);
            sign = -sign;
        }
        value = write_sigmoid(scheme, &curve, ends_at_zero);
        offset = real_sum(offset, -sign, curve.amplitude);
    }
    return sum_of(sign < 0 ? negative_of(value) : value,
                  add_constant(scheme, "OFFSET", offset.value));
}
