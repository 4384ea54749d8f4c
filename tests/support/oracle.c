#include "tests/support/oracle.h"

/* The first is enough to see the x^3 of a sine beside the x, at the least float. With the second,
 * the last bit of the largest double's reference is still below the floor in oracle_check. */
enum { NARROW_PRECISION = 448, WIDE_PRECISION = 1400 };

static double ulp_at(const NumberType *type, double power) {
    return type->has_nan ? fmax(ldexp(power, 1 - type->precision), type->least_ulp)
                         : type->least_ulp;
}

double next_value(const NumberType *type, double value) {
    const double inside = value < 0 ? nextafter(-value, 0) : value;
    return value + ulp_at(type, inside > 0 ? ldexp(1, ilogb(inside)) : 0);
}

static int64_t values_from_zero(const NumberType *type, double value) {
    const double size = fabs(value);
    if (!type->has_nan || size < type->least_normal)
        return (int64_t)(value / type->least_ulp);
    const int64_t whole_binades = ilogb(size) - ilogb(type->least_normal);
    const int64_t count = (whole_binades << (type->precision - 1)) +
                          (int64_t)(size / ulp_at(type, ldexp(1, ilogb(size))));
    return value < 0 ? -count : count;
}

/* Leaves the reference at the input, clamped if the type saturates. An inexact one is moved off the
 * number that it was rounded to, and that also stands for an overflow or an underflow of MPFR's. */
static Rounded correct_at(mpfr_ptr exact, const Numerics *numerics, Reference reference,
                          Input input) {
    const NumberType *type = &numerics->result;
    MPFR_DECL_INIT(x, DBL_MANT_DIG);
    MPFR_DECL_INIT(y, DBL_MANT_DIG);
    mpfr_t value;
    mpfr_init2(value, mpfr_get_prec(exact) - 2);
    mpfr_set_d(x, input.x, MPFR_RNDN);
    mpfr_set_d(y, input.y, MPFR_RNDN);
    const int rounded_up = numerics->arity == 1 ? reference.of_one(value, x, MPFR_RNDZ)
                                                : reference.of_two(value, x, y, MPFR_RNDZ);
    mpfr_set(exact, value, MPFR_RNDN);
    mpfr_clear(value);
    if (rounded_up != 0)
        (rounded_up < 0 ? mpfr_nextabove : mpfr_nextbelow)(exact);
    saturate_truly(type, exact);
    return mpfr_number_p(exact) ? true_rounding(type, exact, numerics->rounding)
                                : (Rounded){mpfr_get_d(exact, MPFR_RNDN), false};
}

static bool are_alike(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static bool is_below(mpfr_srcptr exact, double size) {
    return mpfr_cmp_d(exact, size) < 0 && mpfr_cmp_d(exact, -size) > 0;
}

static void count_errors(Counts *counts, const NumberType *type, mpfr_srcptr exact, double result) {
    mpfr_t error;
    mpfr_init2(error, 2 * mpfr_get_prec(exact));
    mpfr_d_sub(error, result, exact, MPFR_RNDA);
    mpfr_abs(error, error, MPFR_RNDN);
    const bool is_normal = !is_below(exact, type->least_normal);
    const double ulp = ulp_at(type, is_normal ? ldexp(1, (int)mpfr_get_exp(exact) - 1) : 0);
    MPFR_DECL_INIT(relative, DBL_MANT_DIG);
    mpfr_div(relative, error, exact, MPFR_RNDN);
    const double size = mpfr_get_d(error, MPFR_RNDN);
    mpfr_div_d(error, error, ulp, MPFR_RNDA);
    const double errors[METRIC_COUNT] = {
        size, is_normal ? fabs(mpfr_get_d(relative, MPFR_RNDN)) : 0, mpfr_get_d(error, MPFR_RNDN)};
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        counts->maxima[metric] = fmax(counts->maxima[metric], fmin(errors[metric], DBL_MAX));
    counts->above_half_an_ulp += mpfr_cmp_d(error, 0.5) > 0;
    mpfr_clear(error);
}

static double flush(const NumberType *type, double value) {
    return type->has_nan && fabs(value) < type->least_normal ? value * 0 : value;
}

static void count_input(Counts *counts, const Numerics *numerics, Reference reference, Input input,
                        double result, mpfr_ptr exact) {
    const NumberType *type = &numerics->result;
    counts->inputs++;
    const Input flushed = {flush(&numerics->arguments[0], input.x),
                           flush(&numerics->arguments[1], input.y)};
    bool is_excused = numerics->flushes &&
                      !(are_alike(flushed.x, input.x) && are_alike(flushed.y, input.y)) &&
                      are_alike(result, correct_at(exact, numerics, reference, flushed).value);
    const Rounded correct = correct_at(exact, numerics, reference, input);
    is_excused |= numerics->flushes && type->has_nan && result == 0 && mpfr_regular_p(exact) &&
                  is_below(exact, type->least_normal);
    is_excused |= isnan(correct.value) && !type->has_nan;
    if (is_excused || correct.overflows || !isfinite(correct.value) || !isfinite(result)) {
        const bool matches = is_excused || are_alike(result, correct.value);
        counts->matches += matches;
        counts->mismatches += !matches;
        counts->above_half_an_ulp += !matches;
        return;
    }
    const uint64_t steps = (uint64_t)values_from_zero(type, fmax(result, correct.value)) -
                           (uint64_t)values_from_zero(type, fmin(result, correct.value));
    int bin = steps > 0;
    while (bin > 0 && bin <= 64 && steps > (uint64_t)1 << (bin - 1))
        bin++;
    counts->histogram[bin]++;
    count_errors(counts, type, exact, result);
}

void oracle_count(Counts *counts, const Numerics *numerics, Reference reference, Input input,
                  double result) {
    mpfr_t exact;
    mpfr_init2(exact, numerics->result.bits == 64 ? WIDE_PRECISION : NARROW_PRECISION);
    count_input(counts, numerics, reference, input, result, exact);
    mpfr_clear(exact);
}

void oracle_check(const Counts *counts, const Result *result, const char *description) {
    CHECK(result->inputs == counts->inputs && result->matches == counts->matches &&
              result->mismatches == counts->mismatches,
          "the inputs or the specials differ for\n%s", description);
    CHECK(memcmp(result->histogram, counts->histogram, sizeof counts->histogram) == 0 &&
              result->verdicts[0].violations == counts->above_half_an_ulp,
          "the counts differ for\n%s", description);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        const double found = fmax(result_maximum(result, metric), 0);
        /* The floor is what the precision cannot see. */
        CHECK(fabs(found - counts->maxima[metric]) <= 2e-11 * found + 0x1p-280,
              "the largest %s error is %.12g, not %.12g, for\n%s", metric_names[metric],
              counts->maxima[metric], found, description);
    }
}

static NumberType random_type(int bits) {
    static const char *const names[] = {"e4m3",   "e5m2",    "q7",       "uq3.5",   "int8",
                                        "uint8",  "float16", "bfloat16", "q15",     "uq8.8",
                                        "int16",  "float32", "float32",  "float32", "q31",
                                        "q16.16", "uq0.32",  "int32",    "uint32"};
    if (bits == 64)
        return type_of("float64");
    NumberType type;
    do
        type = type_of(RANDOM_ITEM(names));
    while (bits != 0 && type.bits != bits);
    return type;
}

Numerics random_numerics(Text *lines, int bits) {
    static const char *const arithmetics[] = {"float32", "float32",  "float64", "float64",
                                              "float16", "bfloat16", "e4m3",    "e5m2"};
    static const char *const roundings[] = {"nearest", "zero", "up", "down"};
    Numerics numerics = {.input = random_type(bits), .arity = 1};
    numerics.arguments[VARIABLE_Y] = numerics.input;
    numerics.result = random_below(2) == 0 ? numerics.input : random_type(0);
    if (bits == 64 && random_below(4) == 0) {
        numerics.result = numerics.input;
        numerics.arguments[VARIABLE_Y] = numerics.input = random_type(0);
    }
    numerics.arithmetic = numerics.result.has_nan && random_below(2) == 0
                              ? numerics.result
                              : type_of(RANDOM_ITEM(arithmetics));
    numerics.rounding = random_below(3) == 0 ? ROUND_NEAREST : (Rounding)random_below(4);
    numerics.flushes = random_below(3) == 0;
    text_printf(
        lines,
        "input_type = %s\nresult_type = %s\narithmetic = %s\nrounding = %s\nsubnormals = %s\n",
        numerics.input.name, numerics.result.name, numerics.arithmetic.name,
        roundings[numerics.rounding], numerics.flushes ? "flush" : "keep");
    return numerics;
}

void add_random_y(Numerics *numerics, Text *lines) {
    numerics->arity = 2;
    if (random_below(2) == 0)
        return;
    numerics->arguments[VARIABLE_Y] = random_type(random_below(6) == 0 ? 64 : 0);
    text_printf(lines, "type_y = %s\n", numerics->arguments[VARIABLE_Y].name);
}
