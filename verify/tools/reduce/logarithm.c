#include "tools/reduce/logarithm.h"

#include "tools/reduce/polynomials.h"

/* It is amplitude (log2(w) - zero_octaves), where w = x + shift. */
typedef struct {
    Operand x;
    Real shift;
    Operand w;
    Real amplitude;
    Real zero_octaves;
    double most_octaves; /* This bounds the size of the exponent, counted from the zero. */
} Logarithm;

/* The significand is taken as it comes, from 1 to 2. The two terms cancel just below the zero, so
 * this is for absolute error. */
static Numeral write_unbalanced(Scheme *scheme, const Logarithm *log) {
    const char *w = log->w.expression.text;
    const Numeral amplitude = add_constant(scheme, "OCTAVE", log->amplitude.value);
    const Numeral exponent = format_numeral("logb(%s)", w);
    CoreDesign design = {.variable = {"r"}, .size = scheme->largest, .metric = METRIC_ABS};
    const int lowest = choose(scheme, 2) == 0;
    design.reference = format_string("%s*(log2(x + %d) - %s)", quoted(&log->amplitude), lowest,
                                     quoted(&log->zero_octaves));
    design.interval = (Bounds){1 - lowest, 2 - lowest};
    add_step(scheme, "r", format_numeral("significand(%s)%s", w, lowest == 1 ? " - 1" : ""));
    describe(scheme, "The exponent counts the octaves, and the polynomial takes the significand.");
    if (lowest == 0 || log->zero_octaves.value != 0)
        return multiply_add(scheme, exponent, amplitude, add_core(scheme, design));
    design.form = format_string("x*P");
    return multiply_add(scheme, named("r"), add_core(scheme, design),
                        product_of(exponent, amplitude));
}

/* Adds n and r, so that w = 2^(n + whole) (centre + r), and returns the values of r. A rounded w
 * would lose the low bits of a small x, so for relative error r is then taken from x itself. */
static Bounds split_octaves(Scheme *scheme, const Logarithm *log, double whole, Real centre) {
    const char *w = log->w.expression.text;
    const double ratio = real_is(centre, 1) && choose(scheme, 2) == 1 ? 4.0 / 3 : sqrt(2);
    const double limit = greater(to_arithmetic(scheme->problem, centre.value * ratio),
                                 1 + type_ulp(scheme_type(scheme), 1));
    add_step(scheme, "m", format_numeral("significand(%s)", w));
    add_step(scheme, "h", format_numeral("m >= %s", add_constant(scheme, "SPLIT", limit).text));
    const Numeral exponent =
        add_step(scheme, whole != 0 ? "k" : "n", format_numeral("logb(%s) + h", w));
    if (whole != 0)
        add_step(scheme, "n", sum_of(exponent, add_constant(scheme, "OCTAVES", -whole)));
    const Numeral less_centre = add_constant(scheme, "CENTRE", -centre.value);
    Numeral rest = sum_of(named("h ? m*0.5 : m"), less_centre);
    if (log->shift.value != 0 && choose(scheme, 2) == 1) {
        const Numeral scale = add_step(scheme, "g", format_numeral("ldexp(1, -%s)", exponent.text));
        rest = multiply_add(scheme, log->x.expression, scale,
                            multiply_add(scheme, scale,
                                         add_constant(scheme, "START", log->shift.value),
                                         less_centre));
    }
    if (!is_representable(scheme, centre) && choose(scheme, 2) == 1)
        rest =
            sum_of(rest, add_constant(scheme, "CENTRE_REST", -rounding_rest(scheme, centre).value));
    add_step(scheme, "r", rest);
    describe(scheme,
             "n counts the octaves from the zero of the logarithm, and r is small near that zero.");
    return (Bounds){limit / 2 - centre.value, limit - centre.value};
}

/* Returns value + n amplitude, with an amplitude of two parts. */
static Numeral add_octaves_finely(Scheme *scheme, const Logarithm *log, Numeral value) {
    const double head =
        leading_bits(log->amplitude, bits_for_exact_product(scheme, log->most_octaves));
    const double rest = real_sum(log->amplitude, -1, real_of_double(head)).value;
    value = multiply_add(scheme, named("n"), add_constant(scheme, "OCTAVE_REST", rest),
                         add_step(scheme, "q", value));
    return multiply_add(scheme, named("n"), add_constant(scheme, "OCTAVE", head), value);
}

static Numeral add_polynomial(Scheme *scheme, const Logarithm *log, CoreDesign design, Real slope) {
    const LeadingTerm leading = choose_leading_term(scheme);
    if (leading == LEADING_APART && (!real_is(slope, 1) || choose(scheme, 2) == 1))
        return add_octaves_finely(scheme, log, add_vanishing(scheme, design, slope, leading));
    const Numeral amplitude = add_constant(scheme, "OCTAVE", log->amplitude.value);
    design.form = format_string(leading == LEADING_APART ? "x + x^2*P" : "x*P");
    const Numeral core = add_core(scheme, design);
    return leading == LEADING_APART
               ? multiply_add(scheme, named("r*r"), core,
                              multiply_add(scheme, named("n"), amplitude, named("r")))
               : multiply_add(scheme, named("r"), core, product_of(named("n"), amplitude));
}

/* With z = r/(r + 2 centre), log(1 + r/centre) is 2 atanh(z), which is odd. Its leading term 2
 * centre z is also r - z r, in which the rounding of z counts for less. */
static Numeral add_quotient(Scheme *scheme, const Logarithm *log, CoreDesign design, Real centre,
                            Real slope) {
    const double twice = 2 * centre.value;
    const double reach = greater(-design.interval.low / (design.interval.low + twice),
                                 design.interval.high / (design.interval.high + twice));
    add_step(scheme, "z",
             format_numeral("r/(%s)",
                            sum_of(named("r"), add_constant(scheme, "TWO_CENTRES", twice)).text));
    add_step(scheme, "s", named("z*z"));
    design.interval = (Bounds){0, reach};
    design.variable = named("z");
    design.square = "s";
    if (choose_leading_term(scheme) == LEADING_INSIDE) {
        design.reference = format_string("%s*2*atanh(x)/log(2)", quoted(&log->amplitude));
        design.form = format_string("x*P");
        return multiply_add(
            scheme, named("z"), add_core(scheme, design),
            product_of(named("n"), add_constant(scheme, "OCTAVE", log->amplitude.value)));
    }
    design.reference = format_string("2*%s*atanh(x)", quoted(&centre));
    design.form = format_string("2*%s*x + x^3*P", quoted(&centre));
    design.metric = METRIC_REL;
    design.size = fabs(log->amplitude.value);
    const Numeral inner = multiply_add(scheme, named("-s"), add_core(scheme, design), named("r"));
    const Numeral value =
        add_step(scheme, "l", multiply_add(scheme, named("-z"), inner, named("r")));
    const Numeral small =
        product_of(value, add_constant(scheme, "SLOPE_REST", rounding_rest(scheme, slope).value));
    return add_octaves_finely(
        scheme, log,
        multiply_add(scheme, value, add_constant(scheme, "SLOPE", slope.value), small));
}

static Numeral write_balanced(Scheme *scheme, const Logarithm *log) {
    const double whole = floor(log->zero_octaves.value + 0.5);
    const Real centre = real_of("2^(%s - %.0f)", quoted(&log->zero_octaves), whole);
    const Real slope = real_of("%s/(%s*log(2))", quoted(&log->amplitude), quoted(&centre));
    CoreDesign design = {.interval = split_octaves(scheme, log, whole, centre),
                         .variable = {"r"},
                         .size = scheme->largest,
                         .metric = scheme->problem->metric};
    if (choose(scheme, 2) == 1)
        return add_quotient(scheme, log, design, centre, slope);
    design.reference =
        format_string("%s*log1p(x/%s)/log(2)", quoted(&log->amplitude), quoted(&centre));
    return add_polynomial(scheme, log, design, slope);
}

/* A division by 0 gives the infinity and the NaN, which no constant may be. */
static Numeral guard_specials(Scheme *scheme, const Logarithm *log, Numeral value) {
    const char *w = log->w.expression.text;
    const bool is_all = scheme->problem->spec->interval.is_all;
    const bool has_low = log->w.values.low <= 0 || is_all;
    const bool has_high = log->w.values.high > scheme_type(scheme)->greatest;
    if (!has_low && !has_high)
        return value;
    describe(scheme, "The condition takes the inputs whose logarithm is not finite.");
    const char *at_zero = log->amplitude.value > 0 ? "-1" : "1";
    const Numeral low = log->w.values.low < 0
                            ? format_numeral("(%s < 0 ? 0 : %s)/(%s - %s)", w, at_zero, w, w)
                            : format_numeral("%s/(%s - %s)", at_zero, w, w);
    const Numeral high = log->amplitude.value > 0 ? named(w) : negative_of(named(w));
    const Numeral usual = add_step(scheme, "v", value);
    if (!has_high)
        return format_numeral("%s > 0 ? %s : %s", w, usual.text, low.text);
    const Numeral largest = add_constant(scheme, "LARGEST", scheme_type(scheme)->greatest);
    return has_low ? format_numeral("%s > 0 && %s <= %s ? %s : %s > 0 ? %s : %s", w, w,
                                    largest.text, usual.text, w, high.text, low.text)
                   : format_numeral("%s <= %s ? %s : %s", w, largest.text, usual.text, high.text);
}

Numeral write_logarithm(Scheme *scheme, const Composition *f, Operand x) {
    Logarithm log = {x, real_of("%s/abs(%s)", quoted(&f->start), quoted(&f->slope)),
                     .amplitude = f->amplitude};
    if (f->slope.value < 0)
        log.x = negative_operand(x);
    log.w = add_shift(scheme, "w", log.x, log.shift);
    log.w.expression = add_step(scheme, "w", log.w.expression);
    log.zero_octaves = real_sum(real_of("-%s/%s", quoted(&f->offset), quoted(&f->amplitude)), -1,
                                real_of("log2(abs(%s))", quoted(&f->slope)));
    const NumberType *input = &scheme->problem->spec->numerics.input;
    const double least =
        greater(log.w.values.low, type_ulp(input, log.shift.value) / 2 + input->least_ulp);
    const double greatest = greater(lesser(log.w.values.high, input->greatest), least);
    log.most_octaves =
        greater(log.zero_octaves.value - log2(least), log2(greatest) - log.zero_octaves.value) + 1;
    scheme->largest = fabs(f->amplitude.value) * (log.most_octaves - 1);
    const bool is_unbalanced = scheme->problem->metric == METRIC_ABS && choose(scheme, 2) == 0;
    return guard_specials(scheme, &log,
                          (is_unbalanced ? write_unbalanced : write_balanced)(scheme, &log));
}
