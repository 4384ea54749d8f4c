#include "tools/fixed/fold.h"

#include "base/util/memory.h"
#include "tools/reduce/argument.h"

enum { GRID_STEPS = 512 };

/* The argument of a sine or an exponential needs a fraction of at least FEWEST_FRACTION_BITS, and a
 * sign. */
enum { FEWEST_FRACTION_BITS = 3, SPARE_ARGUMENT_BITS = FEWEST_FRACTION_BITS + 2 };

typedef struct {
    const Problem *problem;
    Evaluator evaluator;
} RawReference;

static void raw_reference_init(RawReference *raw, const Problem *problem) {
    raw->problem = problem;
    evaluator_init(&raw->evaluator, &problem->spec->reference);
}

static void raw_reference_clear(RawReference *raw) {
    evaluator_clear(&raw->evaluator);
}

static double unclamped_at(RawReference *raw, double input) {
    const double x = input * raw->problem->spec->numerics.input.least_ulp;
    const Interval *value = evaluate_between(&raw->evaluator, x, x, FIRST_PRECISION);
    return value->kind == INTERVAL_NUMBER ? mpfr_get_d(value->ends[LOW].value, MPFR_RNDN) /
                                                result_type_of(raw->problem)->least_ulp
                                          : NAN;
}

static double saturated(const Problem *problem, double value) {
    const NumberType *type = result_type_of(problem);
    return isnan(value) ? value
                        : lesser(greater(value, type->least / type->least_ulp),
                                 type->greatest / type->least_ulp);
}

static double clamped_at(RawReference *raw, double input) {
    return saturated(raw->problem, unclamped_at(raw, input));
}

double result_at(const Problem *problem, double input) {
    RawReference raw;
    raw_reference_init(&raw, problem);
    const double value = clamped_at(&raw, input);
    raw_reference_clear(&raw);
    return value;
}

static bool is_near(double value, double level, double tolerance) {
    return isnan(level) ? isnan(value) : fabs(value - level) <= tolerance;
}

/* Returns the last input, on the way from one to another, up to which the reference stays as it is
 * at the first. */
static double end_of_flat(RawReference *raw, double from, double to, double tolerance) {
    const double level = clamped_at(raw, from);
    double inside = from;
    double outside = to;
    for (int step = 1; step <= GRID_STEPS; step++) {
        outside = rint(from + (to - from) * step / (double)GRID_STEPS);
        if (!is_near(clamped_at(raw, outside), level, tolerance))
            break;
        inside = outside;
    }
    while (fabs(outside - inside) > 1) {
        const double middle = floor((inside + outside) / 2);
        *(is_near(clamped_at(raw, middle), level, tolerance) ? &inside : &outside) = middle;
    }
    return inside;
}

/* A clamp costs an operation, so it must cut off more than this share of the inputs. */
#define LEAST_FLAT_SHARE (1.0 / 64)

static double start_of_activity(RawReference *raw, double from, double to, double tolerance) {
    const bool has_nan = isnan(clamped_at(raw, from));
    const double last_nan = has_nan ? end_of_flat(raw, from, to, 0) : from;
    const double defined = has_nan && last_nan != to ? last_nan + copysign(1, to - from) : last_nan;
    const double end = end_of_flat(raw, defined, to, tolerance);
    return has_nan || !isfinite(unclamped_at(raw, from)) ||
                   fabs(end - from) > LEAST_FLAT_SHARE * fabs(to - from)
               ? end
               : from;
}

static int parity_about_zero(RawReference *raw, double reach, double at_zero) {
    static const double shares[] = {0.0371, 0.2137, 0.5813, 0.7919, 0.9973};
    const double noise = 1e-3;
    bool is_even = true;
    bool is_odd = true;
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        const double above = unclamped_at(raw, ceil(shares[i] * reach));
        const double below = unclamped_at(raw, -ceil(shares[i] * reach));
        is_even &= fabs(above - below) < noise;
        is_odd &= fabs(above + below - 2 * at_zero) < noise;
    }
    return is_even ? 1 : -is_odd;
}

/* A polynomial follows such a curve only over a few octaves. */
static bool is_steep_at_zero(RawReference *raw, Bounds inputs) {
    enum { NEAR_PARTS = 256, TELLING_SLOPE = 4 };
    const double start = clamped_at(raw, inputs.low);
    const double near = clamped_at(raw, ceil(inputs.low + inputs.high / (double)NEAR_PARTS));
    return inputs.low >= 0 && inputs.low < inputs.high / (double)TELLING_SLOPE &&
           fabs(near - start) * (double)NEAR_PARTS >
               (double)TELLING_SLOPE * fabs(clamped_at(raw, inputs.high) - start);
}

/* A sine that only touches the end of the type, as one of full scale does, has no flat part. */
static bool is_clipped_at(RawReference *raw, double input) {
    const double value = unclamped_at(raw, input);
    return fabs(value - saturated(raw->problem, value)) > 1;
}

static void find_sizes(Profile *profile, RawReference *raw) {
    const Bounds inputs = profile->active;
    for (int step = 0; step <= GRID_STEPS; step++) {
        const double input =
            rint(inputs.low + (inputs.high - inputs.low) * step / (double)GRID_STEPS);
        const double value = unclamped_at(raw, input);
        const double result = saturated(raw->problem, value);
        profile->results =
            (Bounds){fmin(profile->results.low, result), fmax(profile->results.high, result)};
        if (isfinite(value) && fabs(value) > profile->largest) {
            profile->largest = fabs(value);
            profile->largest_at = input;
        }
    }
}

Profile profile_of(const Problem *problem, double tolerance) {
    const Spec *spec = problem->spec;
    const double unit = spec->numerics.input.least_ulp;
    Profile profile = {.inputs = {spec->interval.least / unit, spec->interval.greatest / unit},
                       .results = {INFINITY, -INFINITY}};
    const Composition *f = &profile.composition;
    const bool is_known = read_composition(&profile.composition, spec) && !f->takes_size &&
                          fabs(f->slope.value) * unit * greatest_size(profile.inputs) <
                              power_of_two(arithmetic_of(problem)->bits - SPARE_ARGUMENT_BITS);
    profile.is_sine = is_known && f->function == BASIC_SINE;
    profile.is_exponential = is_known && f->function == BASIC_EXP2;
    RawReference raw;
    raw_reference_init(&raw, problem);
    profile.active = profile.inputs;
    if (!profile.is_sine || is_clipped_at(&raw, profile.inputs.low) ||
        is_clipped_at(&raw, profile.inputs.high)) {
        profile.active.low =
            lesser(start_of_activity(&raw, profile.inputs.low, profile.inputs.high, tolerance),
                   profile.inputs.high - 1);
        profile.active.high =
            greater(start_of_activity(&raw, profile.inputs.high, profile.active.low, tolerance),
                    profile.active.low + 1);
    }
    find_sizes(&profile, &raw);
    profile.at_zero = unclamped_at(&raw, 0);
    if (profile.active.low <= 0 && profile.active.high >= 0)
        profile.parity = parity_about_zero(&raw, greatest_size(profile.active), profile.at_zero);
    profile.is_steep_at_zero = is_steep_at_zero(&raw, profile.active);
    raw_reference_clear(&raw);
    return profile;
}

static Operand add_active_input(Scheme *scheme, const Profile *profile) {
    if (profile->active.low > profile->inputs.low || profile->active.high < profile->inputs.high)
        describe(scheme, "Past the clamp the reference is flat, or has no value.");
    return add_clamp(scheme, "u", (Operand){{"x"}, profile->inputs}, profile->active);
}

static Fold add_plain_fold(Scheme *scheme, const Profile *profile) {
    const Problem *problem = scheme->problem;
    const bool mirrors = profile->parity != 0 && profile->active.low < 0 && choose(scheme, 2) == 1;
    Fold fold = {add_active_input(scheme, profile),
                 .unit = problem->spec->numerics.input.least_ulp,
                 .offset = profile->parity < 0 ? profile->at_zero : 0,
                 .parity = profile->parity,
                 .kind = mirrors ? FOLD_MIRROR : FOLD_NONE,
                 .is_steep_at_zero = profile->is_steep_at_zero};
    fold.reference =
        format_string("(%s) - %s", problem->reference,
                      hex_float(fold.offset * result_type_of(problem)->least_ulp).text);
    if (mirrors) {
        fold.u = add_abs(scheme, "w", fold.u);
        fold.negation = named(profile->parity < 0 ? "x < 0" : "");
    }
    return fold;
}

/* Adds p, which is the argument of the function with this start, and returns how many of its bits
 * are a fraction. They are as many as make it exact, or as fit. */
static int add_argument(Scheme *scheme, const Composition *f, Operand x, double start,
                        Operand *argument) {
    const Real per_input = real_times(f->slope, scheme->problem->spec->numerics.input.least_ulp);
    const int most_bits = value_bits(scheme) - 1 -
                          double_exponent(fabs(per_input.value) * greatest_size(x.values) + 2);
    int bits = FEWEST_FRACTION_BITS;
    while (bits < most_bits &&
           (!real_is(per_input, ldexp(rint(ldexp(per_input.value, bits)), -bits)) ||
            fmod(ldexp(start, bits), 1) != 0))
        bits++;
    const double factor = rint(ldexp(per_input.value, bits));
    const double shift = rint(ldexp(start, bits));
    const double ends[2] = {factor * x.values.low + shift, factor * x.values.high + shift};
    *argument = (Operand){
        add_step(scheme, "p",
                 sum_of(product_of(x.expression, whole_numeral(factor)), whole_numeral(shift))),
        {ends[factor < 0], ends[factor >= 0]}};
    return bits;
}

/* The polynomial is that of the highest octave, and a shift takes it down to the others. */
static Fold add_octave_fold(Scheme *scheme, const Profile *profile) {
    enum { GUARD_BITS = 3 };
    const Composition *f = &profile->composition;
    Operand octaves;
    const int bits = add_argument(scheme, f, add_active_input(scheme, profile), 0, &octaves);
    const double top = floor(ldexp(octaves.values.high, -bits)) + (double)GUARD_BITS;
    add_step(scheme, "k", format_numeral("%.0f - (%s >> %d)", top, octaves.expression.text, bits));
    describe(
        scheme,
        "The polynomial takes the fraction of the exponent, and a shift takes its whole part.");
    return (Fold){
        {add_step(scheme, "f",
                  format_numeral("%s & %.0f", octaves.expression.text, power_of_two(bits) - 1)),
         {0, power_of_two(bits) - 1}},
        format_string("%s*2^(x + %s + %.0f)", quoted(&f->amplitude), quoted(&f->start), top),
        power_of_two(-bits),
        f->offset.value / result_type_of(scheme->problem)->least_ulp,
        .guard_bits = GUARD_BITS,
        .kind = FOLD_OCTAVE};
}

/* A mask takes whole periods off the phase. The triangle counts that from a peak. */
static Fold add_sine_fold(Scheme *scheme, const Profile *profile, FoldKind kind) {
    Operand phase;
    const double turns = profile->composition.start.value - (kind == FOLD_TRIANGLE ? 0.25 : 0);
    const double period =
        power_of_two(add_argument(scheme, &profile->composition, (Operand){{"x"}, profile->inputs},
                                  turns - rint(turns), &phase));
    const double quarter = period / 4;
    const char *p = phase.expression.text;
    Fold fold = {
        .reference = format_string("%s*%s(pi/2*x)", quoted(&profile->composition.amplitude),
                                   kind == FOLD_TRIANGLE ? "sin" : "cos"),
        .unit = 1 / quarter,
        .offset = profile->composition.offset.value / result_type_of(scheme->problem)->least_ulp,
        .parity = kind == FOLD_TRIANGLE ? -1 : 1,
        .kind = kind};
    if (kind == FOLD_TRIANGLE) {
        describe(scheme, "The angle is folded into the half period around a zero.");
        const Numeral u = greatest_size(phase.values) <= period / 2
                              ? format_numeral("%.0f - abs(%s)", quarter, p)
                              : format_numeral("abs((%s & %.0f) - %.0f) - %.0f", p, period - 1,
                                               period / 2, quarter);
        fold.u = (Operand){add_step(scheme, "u", u), {-quarter, quarter}};
        return fold;
    }
    describe(scheme,
             "The angle is folded into a quarter period, and one of its bits gives the sign.");
    fold.u =
        (Operand){add_step(scheme, "u",
                           format_numeral("abs((%s & %.0f) - %.0f)", p, period / 2 - 1, quarter)),
                  {0, quarter}};
    fold.negation = format_numeral("%s & %.0f", p, period / 2);
    return fold;
}

Fold add_fold(Scheme *scheme, const Profile *profile) {
    if (profile->is_exponential && choose(scheme, 2) == 1)
        return add_octave_fold(scheme, profile);
    const int way = profile->is_sine ? choose(scheme, 3) : 0;
    return way == 0 ? add_plain_fold(scheme, profile)
                    : add_sine_fold(scheme, profile, way == 1 ? FOLD_TRIANGLE : FOLD_QUARTER);
}
