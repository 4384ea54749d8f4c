#include "tools/reduce/sine.h"

#include "tools/reduce/polynomials.h"

/* Near a zero, r needs the bits of n, and twice those of the arithmetic. */
enum { MOST_FUSED_PARTS = 3, MOST_SHORT_PARTS = 6 };

/* It is amplitude sin(frequency t + quarters pi/2), with a positive frequency. */
typedef struct {
    Operand t;
    Real amplitude;
    Real frequency;
    Real quarters;
    Metric metric;
} Sinusoid;

/* The argument is r, plus n steps of so many quarters, plus the whole quarters that this returns.
 * Those are a multiple of the grid. */
static int split_wave(Scheme *scheme, Sinusoid *wave, int step, int grid, CoreDesign *design) {
    const double whole = grid * rint(wave->quarters.value / grid);
    const Split split = {
        wave->t, real_of("%d*pi/2/%s", step, quoted(&wave->frequency)),
        real_times(real_sum(wave->quarters, -1, real_of_double(whole)), 1.0 / step),
        scheme->uses_fma ? MOST_FUSED_PARTS : MOST_SHORT_PARTS};
    scheme->is_too_wide = !can_count_steps(scheme, greatest_size(wave->t.values), split.step);
    if (scheme->is_too_wide)
        return 0;
    const Remainder rest = add_split(scheme, &split);
    add_step(scheme, "s", named("r*r"));
    wave->frequency = real_of("%s*%s", quoted(&wave->frequency), quoted(&rest.unit));
    *design = (CoreDesign){.interval = {0, rest.reach},
                           .variable = {"r"},
                           .square = "s",
                           .size = scheme->largest,
                           .metric = wave->metric};
    const int quadrant = (int)(whole - 4 * floor(whole / 4));
    wave->amplitude = real_times(wave->amplitude, quadrant < 2 ? 1 : -1);
    return quadrant % 2;
}

static Numeral add_sine(Scheme *scheme, const Sinusoid *wave, CoreDesign design) {
    design.reference =
        format_string("%s*sin(%s*x)", quoted(&wave->amplitude), quoted(&wave->frequency));
    return add_vanishing(scheme, design,
                         real_of("%s*%s", quoted(&wave->amplitude), quoted(&wave->frequency)),
                         choose_leading_term(scheme));
}

static Numeral add_cosine(Scheme *scheme, const Sinusoid *wave, CoreDesign design,
                          bool has_exact_peak) {
    design.reference =
        format_string("%s*cos(%s*x)", quoted(&wave->amplitude), quoted(&wave->frequency));
    if (!has_exact_peak || !is_representable(scheme, wave->amplitude))
        return add_core(scheme, design);
    design.form = format_string("%s + x^2*P", quoted(&wave->amplitude));
    return multiply_add(scheme, named("s"), add_core(scheme, design),
                        add_constant(scheme, "PEAK", wave->amplitude.value));
}

/* One polynomial takes a half or a whole period. It can be the even one only under absolute error,
 * as that has no zero of its own. */
static Numeral write_one_polynomial(Scheme *scheme, Sinusoid *wave, int step) {
    CoreDesign design;
    describe(scheme,
             step == 2
                 ? "n counts the half periods, and r is what is left. An odd n changes the sign."
                 : "n counts the periods, and r is what is left.");
    const bool is_even =
        split_wave(scheme, wave, step, wave->metric == METRIC_ABS ? 1 : 2, &design) == 1;
    if (scheme->is_too_wide)
        return named("x");
    const Numeral value = is_even ? add_cosine(scheme, wave, design, choose(scheme, 2) == 0)
                                  : add_sine(scheme, wave, design);
    if (step == 4)
        return value;
    const Numeral half = add_step(scheme, "v", value);
    return format_numeral("%s == n ? %s : -%s", nearest_multiple(scheme, "n", 2).text, half.text,
                          half.text);
}

/* A sine and a cosine each take a quarter of a period, which rounds less. */
static Numeral write_two_polynomials(Scheme *scheme, Sinusoid *wave) {
    CoreDesign design;
    describe(scheme, "n counts the quarter periods, and r is what is left. n picks the sine or the "
                     "cosine of r, and its sign.");
    const bool starts_at_peak = split_wave(scheme, wave, 1, 1, &design) == 1;
    if (scheme->is_too_wide)
        return named("x");
    const Numeral odd = add_step(scheme, "f", add_sine(scheme, wave, design));
    const Numeral even = add_step(scheme, "g", add_cosine(scheme, wave, design, true));
    add_step(scheme, "m", nearest_multiple(scheme, "n", 2));
    add_step(scheme, "v",
             starts_at_peak ? format_numeral("n == m ? %s : (m - n)*%s", even.text, odd.text)
                            : format_numeral("n == m ? %s : (n - m)*%s", odd.text, even.text));
    return format_numeral("%s == m ? v : -v", nearest_multiple(scheme, "m", 4).text);
}

/* Whole periods come off any float exactly, if the period is a power of two. A float so large that
 * x/period overflows is a whole number of them. */
static Operand drop_periods(Scheme *scheme, Operand x, double period) {
    const Numeral periods = format_numeral(
        "rint(%s)", product_of(x.expression, add_constant(scheme, "PER_PERIOD", 1 / period)).text);
    Numeral rest =
        multiply_add(scheme, periods, add_constant(scheme, "PERIOD", -period), x.expression);
    const char *text = x.expression.text;
    if (period < 1 && greatest_size(x.values) / period > scheme_type(scheme)->greatest)
        rest = format_numeral("abs(%s) < 0x1p%d ? %s : %s - %s", text,
                              scheme_type(scheme)->precision, rest.text, text, text);
    describe(scheme, "t is x less its whole periods, exactly.");
    return (Operand){add_step(scheme, "t", rest), {-period / 2, period / 2}};
}

Numeral write_sine(Scheme *scheme, const Composition *f, Operand x) {
    /* An infinity needs no care, since it leaves a NaN in r. */
    const NumberType *input = &scheme->problem->spec->numerics.input;
    x.values =
        (Bounds){greater(x.values.low, input->least), lesser(x.values.high, input->greatest)};
    const double direction = copysign(1, f->slope.value);
    const Real period = real_of("1/abs(%s)", quoted(&f->slope));
    Sinusoid wave = {x, real_times(f->amplitude, direction), real_of("2*pi/%s", quoted(&period)),
                     real_times(f->start, 4 * direction), metric_under_offset(scheme, f->offset)};
    scheme->largest = fabs(f->amplitude.value) + fabs(f->offset.value);
    const Requirement *symmetry = spec_requirement(scheme->problem->spec, REQUIRE_SYMMETRY);
    if (symmetry != NULL && !f->takes_size && fmod(fabs(wave.quarters.value), 2) == 1 &&
        choose(scheme, 2) == 1)
        wave.t = add_abs(scheme, "a", x);
    const int step =
        1 << (wave.metric == METRIC_ABS ? 2 - choose(scheme, 3) : 1 - choose(scheme, 2));
    if (real_is(period, leading_bits(period, 1)) &&
        !can_count_steps(scheme, greatest_size(x.values), real_times(period, step / 4.0)))
        wave.t = drop_periods(scheme, wave.t, period.value);
    wave.t = add_zoom(scheme, wave.t, &wave.frequency);
    const Numeral value = step == 1 ? write_two_polynomials(scheme, &wave)
                                    : write_one_polynomial(scheme, &wave, step);
    return sum_of(value, add_constant(scheme, "OFFSET", f->offset.value));
}
