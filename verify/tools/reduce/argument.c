#include "tools/reduce/argument.h"

Operand negative_operand(Operand operand) {
    return (Operand){negative_of(operand.expression), {-operand.values.high, -operand.values.low}};
}

Operand add_abs(Scheme *scheme, const char *name, Operand operand) {
    return (Operand){add_step(scheme, name, format_numeral("abs(%s)", operand.expression.text)),
                     {0, greatest_size(operand.values)}};
}

Numeral clamp_of(Numeral value, const Numeral *low, const Numeral *high) {
    if (low != NULL && high != NULL)
        return format_numeral("clamp(%s, %s, %s)", value.text, low->text, high->text);
    if (low != NULL)
        return format_numeral("max(%s, %s)", value.text, low->text);
    return high != NULL ? format_numeral("min(%s, %s)", value.text, high->text) : value;
}

Operand add_clamp(Scheme *scheme, const char *name, Operand operand, Bounds limits) {
    const bool is_low = operand.values.low < limits.low;
    const bool is_high = operand.values.high > limits.high;
    if (!is_low && !is_high)
        return operand;
    const bool is_symmetric = is_low && is_high && limits.low == -limits.high;
    const Numeral high = is_high ? add_constant(scheme, "HIGH", limits.high) : named("");
    const Numeral low = is_symmetric ? negative_of(high)
                        : is_low     ? add_constant(scheme, "LOW", limits.low)
                                     : named("");
    const Numeral clamped =
        clamp_of(operand.expression, is_low ? &low : NULL, is_high ? &high : NULL);
    scheme->loses_nan = true;
    return (Operand){add_step(scheme, name, clamped),
                     {lesser(greater(operand.values.low, limits.low), limits.high),
                      greater(lesser(operand.values.high, limits.high), limits.low)}};
}

Operand add_zoom(Scheme *scheme, Operand operand, Real *slope) {
    enum { HIGHEST_LIKELY_POWER = 20, HARMLESS_BITS = 2 };
    const int bits = double_exponent(slope->value);
    if (abs(bits) <=
        FLINT_MAX(double_exponent(scheme_type(scheme)->greatest) / HIGHEST_LIKELY_POWER,
                  HARMLESS_BITS))
        return operand;
    const double zoom = power_of_two(bits);
    *slope = real_times(*slope, 1 / zoom);
    return (Operand){
        add_step(scheme, "u", product_of(operand.expression, add_constant(scheme, "ZOOM", zoom))),
        {operand.values.low * zoom, operand.values.high * zoom}};
}

static Numeral shifted_by(Scheme *scheme, Numeral expression, Real shift, const char *name,
                          bool has_two_parts) {
    const Numeral sum = sum_of(expression, add_constant(scheme, name, shift.value));
    return has_two_parts ? sum_of(sum, add_constant(scheme, format_numeral("%s_REST", name).text,
                                                    rounding_rest(scheme, shift).value))
                         : sum;
}

Operand add_shift(Scheme *scheme, const char *name, Operand operand, Real shift) {
    if (shift.value == 0)
        return operand;
    const bool has_two_parts = !is_representable(scheme, shift) && choose(scheme, 2) == 1;
    return (Operand){
        add_step(scheme, name,
                 shifted_by(scheme, operand.expression, shift, "SHIFT", has_two_parts)),
        {operand.values.low + shift.value, operand.values.high + shift.value}};
}

bool can_count_steps(const Scheme *scheme, double size, Real step) {
    return size / fabs(step.value) + 1 < magic_number(scheme_type(scheme)) / 3;
}

static Numeral magic_numeral(const Scheme *scheme, double multiple) {
    return format_numeral("0x1.8p%d",
                          double_exponent(multiple * magic_number(scheme_type(scheme))));
}

Numeral nearest_multiple(const Scheme *scheme, const char *whole, double multiple) {
    const Numeral magic = magic_numeral(scheme, multiple);
    return format_numeral("(%s + %s) - %s", whole, magic.text, magic.text);
}

int bits_for_exact_product(const Scheme *scheme, double most) {
    const int precision = scheme_type(scheme)->precision;
    return scheme->uses_fma ? precision
                            : FLINT_MAX(precision - 1 - double_exponent(greater(most, 1)), 1);
}

/* The last of the parts has all the bits of the arithmetic. Returns how many are not 0. */
static int cut_into_parts(const Scheme *scheme, Real step, int bits, int count, double *parts) {
    int done = 0;
    for (; done < count && to_arithmetic(scheme->problem, step.value) != 0; done++) {
        parts[done] = to_arithmetic(scheme->problem,
                                    done + 1 < count ? leading_bits(step, bits) : step.value);
        step = real_sum(step, -1, real_of_double(parts[done]));
    }
    return done;
}

enum { MOST_PARTS = 6 };

/* Cody and Waite's reduction. The first difference is exact, and each later one rounds a small
 * number. A phase of 1/2 keeps that so. */
static void subtract_parts(Scheme *scheme, const Split *split, const double *parts, int count) {
    const bool has_plain_phase =
        split->phase.value == 0 || real_is(split->phase, 0.5) || real_is(split->phase, -0.5);
    const Numeral times =
        has_plain_phase
            ? add_step(scheme, "k",
                       sum_of(named("n"), add_constant(scheme, "PHASE", -split->phase.value)))
            : named("n");
    const Real shift = has_plain_phase
                           ? real_of_double(0)
                           : real_of("%s*%s", quoted(&split->phase), quoted(&split->step));
    Numeral rest = split->operand.expression;
    for (int i = 0; i < count; i++) {
        rest = multiply_add(scheme, times,
                            add_constant(scheme,
                                         count > 1 ? format_numeral("STEP_%d", i + 1).text : "STEP",
                                         -parts[i]),
                            rest);
        if (i == 0 && !has_plain_phase)
            rest = shifted_by(scheme, rest, shift, "PHASE_SHIFT",
                              !is_representable(scheme, shift) && choose(scheme, 2) == 1);
        rest = add_step(scheme, i + 1 < count ? format_numeral("r_%d", i + 1).text : "r", rest);
    }
    if (count > 1)
        describe(
            scheme,
            format_numeral("The step has %d parts, so that r keeps its low bits.", count).text);
}

/* n is rounded from a product with a rounded scale, so r can be a little more than half a step. */
Remainder add_split(Scheme *scheme, const Split *split) {
    const double size = greatest_size(split->operand.values);
    const double most = size / fabs(split->step.value) + 1;
    const bool has_phase = split->phase.value != 0;
    const int bits = bits_for_exact_product(scheme, has_phase ? 2 * most : most);
    double parts[MOST_PARTS];
    const int useful =
        cut_into_parts(scheme, split->step, bits, FLINT_MIN(split->most_parts, MOST_PARTS), parts);
    const Real inverse = real_of("1/%s", quoted(&split->step));
    const bool is_exact = real_is(inverse, leading_bits(inverse, 1));
    const bool is_fused = scheme->uses_fma && !has_phase;
    const int fewest = is_fused || (fabs(inverse.value) == 1 && !has_phase);
    const int count = fewest + choose(scheme, FLINT_MAX(useful - fewest, 0) + 1);
    const Numeral scale = add_constant(scheme, "SCALE", inverse.value);
    const Numeral magic = magic_numeral(scheme, 1);
    Numeral scaled =
        multiply_add(scheme, split->operand.expression, scale,
                     has_phase ? add_constant(scheme, "TURN", split->phase.value) : named("0"));
    if (count == 0)
        scaled = add_step(scheme, "z", scaled);
    add_step(scheme, "n",
             !can_count_steps(scheme, size, split->step)
                 ? format_numeral("rint(%s)", scaled.text)
                 : sum_of(is_fused && fabs(inverse.value) != 1
                              ? multiply_add(scheme, split->operand.expression, scale, magic)
                              : sum_of(scaled, magic),
                          negative_of(magic)));
    if (count == 0)
        add_step(scheme, "r", sum_of(scaled, named("-n")));
    else
        subtract_parts(scheme, split, parts,
                       cut_into_parts(scheme, split->step, bits, count, parts));
    const double roundings = has_phase ? 2 : is_fused || is_exact ? 0 : 1;
    const double excess = most * (fabs(rounding_rest(scheme, inverse).value / inverse.value) +
                                  roundings * power_of_two(-scheme_type(scheme)->precision));
    return count == 0 ? (Remainder){split->step, 0.5}
                      : (Remainder){real_of_double(1), (0.5 + excess) * fabs(split->step.value)};
}
