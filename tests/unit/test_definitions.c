/* A whole sweep against a loop that shares no code with it: C's own float arithmetic, one MPFR call
 * at 400 bits, and the definitions as docs/figures.md words them. */
#include "tests/support/support.h"

#include "base/util/numeral.h"

typedef struct {
    const char *reference;
    int (*mpfr)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    const char *formula;
    float (*function)(float);
    float low;
    float high;
} Case;

typedef struct {
    uint64_t inputs, matches, mismatches, above_half_an_ulp, drops, outside;
    uint64_t histogram[HISTOGRAM_BINS];
    double maxima[METRIC_COUNT];
    double least_error, greatest_error;
    float first_drop;
} Counts;

static float short_sine(float x) {
    return x - x * x * x / 6;
}

static float near_overflow(float x) {
    return 3.4e38F + (x - 88.722F) * 3.4e38F;
}

static float less_one(float x) {
    return x - 1;
}

static float root_of_square(float x) {
    return sqrtf(x * x);
}

static float third(float x) {
    return x * (1.0F / 3) * 3;
}

static int64_t floats_from_zero(float value) {
    return value < 0 ? -(int64_t)float_bits(-value) : (int64_t)float_bits(fabsf(value));
}

static void count_input(Counts *counts, const Case *test, float x) {
    MPFR_DECL_INIT(reference, 400);
    MPFR_DECL_INIT(error, 800);
    mpfr_set_flt(reference, x, MPFR_RNDN);
    test->mpfr(reference, reference, MPFR_RNDN);
    const float correct = mpfr_get_flt(reference, MPFR_RNDN);
    const float result = test->function(x);
    counts->inputs++;
    counts->outside += result < 0 || result > 1 || (isnan(result) && !isnan(correct));
    if (!isfinite(correct) || !isfinite(result)) {
        (*(correct == result || (isnan(correct) && isnan(result)) ? &counts->matches
                                                                  : &counts->mismatches))++;
        return;
    }
    const uint64_t steps = (uint64_t)llabs(floats_from_zero(result) - floats_from_zero(correct));
    int bin = 0;
    for (uint64_t most = 0; steps > most; most = most == 0 ? 1 : 2 * most)
        bin++;
    counts->histogram[bin]++;
    mpfr_d_sub(error, result, reference, MPFR_RNDN);
    const double signed_error = mpfr_get_d(error, MPFR_RNDN);
    const long exponent = mpfr_zero_p(reference) ? -1000 : mpfr_get_exp(reference) - 1;
    const double in_ulps = ldexp(fabs(signed_error), 23 - (int)(exponent < -126 ? -126 : exponent));
    counts->least_error = fmin(counts->least_error, signed_error);
    counts->greatest_error = fmax(counts->greatest_error, signed_error);
    counts->above_half_an_ulp += in_ulps > 0.5;
    counts->maxima[METRIC_ABS] = fmax(counts->maxima[METRIC_ABS], fabs(signed_error));
    counts->maxima[METRIC_ULP] = fmax(counts->maxima[METRIC_ULP], in_ulps);
    if (exponent >= -126)
        counts->maxima[METRIC_REL] =
            fmax(counts->maxima[METRIC_REL], fabs(signed_error / mpfr_get_d(reference, MPFR_RNDN)));
}

static Counts count_all(const Case *test) {
    Counts counts = {.least_error = INFINITY, .greatest_error = -INFINITY};
    for (Ordinal input = float_ordinal(test->low); input <= float_ordinal(test->high); input++) {
        count_input(&counts, test, float_at(input));
        if (input > float_ordinal(test->low) &&
            test->function(float_at(input)) < test->function(float_at(input - 1)) &&
            counts.drops++ == 0)
            counts.first_drop = float_at(input - 1);
    }
    return counts;
}

static void check_envelope(const Result *result, const Counts *counts) {
    Bounds envelope = {INFINITY, -INFINITY};
    for (size_t cell = 0; cell < result->cell_count; cell++)
        envelope = (Bounds){fmin(envelope.low, result->cells[cell].errors[METRIC_ABS].low),
                            fmax(envelope.high, result->cells[cell].errors[METRIC_ABS].high)};
    const double size = counts->maxima[METRIC_ABS];
    assert_true(envelope.low <= counts->least_error + 1e-10 * size &&
                envelope.low >= counts->least_error - 1e-3 * size);
    assert_true(envelope.high >= counts->greatest_error - 1e-10 * size &&
                envelope.high <= counts->greatest_error + 1e-3 * size);
}

static void check_case(const Case *test) {
    const Counts counts = count_all(test);
    Spec spec;
    Result result;
    spec_of(&spec,
            "reference = %s\nformula = %s\ninterval = [%s, %s]\n[require]\nulp = 0.5\nmonotonic = "
            "increasing\nrange = [0, 1]",
            test->reference, test->formula, hex_float(test->low).text, hex_float(test->high).text);
    analyse(&result, &spec, NULL);
    assert_int_equal(result.inputs, counts.inputs);
    assert_int_equal(result.matches, counts.matches);
    assert_int_equal(result.mismatches, counts.mismatches);
    assert_memory_equal(result.histogram, counts.histogram, sizeof counts.histogram);
    for (Metric metric = 0; metric < METRIC_COUNT; metric++)
        ASSERT_NEAR(fmax(result_maximum(&result, metric), 0), counts.maxima[metric], 2e-11);
    assert_int_equal(result.verdicts[0].violations, counts.above_half_an_ulp + counts.mismatches);
    assert_int_equal(result.verdicts[1].violations, counts.drops);
    assert_true(counts.drops == 0 || result.verdicts[1].witness.input.x == counts.first_drop);
    assert_int_equal(result.verdicts[2].violations, counts.outside);
    check_envelope(&result, &counts);
    result_clear(&result);
    spec_clear(&spec);
}

TEST(sweeps_follow_the_definitions) {
    static const Case cases[] = {
        {"sin(x)", mpfr_sin, "x - x^3/6", short_sine, 0.523F, 0.525F},
        {"sin(x)", mpfr_sin, "x - x^3/6", short_sine, 1.41F, 1.415F},
        {"sin(x)", mpfr_sin, "x - x^3/6", short_sine, 6.9e12F, 7e12F},
        {"exp(x)", mpfr_exp, "3.4e38 + (x - 88.722)*3.4e38", near_overflow, 88.6F, 88.8F},
        {"log(x)", mpfr_log, "x - 1", less_one, 0.999F, 1.001F},
        {"sqrt(x)", mpfr_sqrt, "sqrt(x*x)", root_of_square, -0x1p-136F, 0x1p-136F},
        {"tanh(x)", mpfr_tanh, "x*(1/3)*3", third, 0x1.ffp-127F, 0x1.01p-126F}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_case(&cases[i]);
}

TEST(intervals_hold_exactly_their_floats) {
    static const struct {
        const char *text;
        float first;
        float last;
    } cases[] = {{"[0, pi/2]", 0.0F, 0x1.921fb4p+0F},
                 {"[-1, 0]", -1, 0.0F},
                 {"[-1e-60, 1]", -0.0F, 1},
                 {"[0.1, 0.2]", 0.1F, 0x1.999998p-3F},
                 {"[1e-60, 1]", 0x1p-149F, 1},
                 {"[-inf, inf]", -INFINITY, INFINITY},
                 {"[1, 1e60]", 1, FLT_MAX},
                 {"[sqrt(2)^2, 3]", 2, 3},
                 {"[1, 1]", 1, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        spec_of(&spec, "reference = x\nformula = x\ninterval = %s", cases[i].text);
        CHECK(spec.interval.ordinals.first == float_ordinal(cases[i].first) &&
                  spec.interval.ordinals.end == float_ordinal(cases[i].last) + 1,
              "%s", cases[i].text);
        spec_clear(&spec);
    }
}

/* The results are lopsided from the 101st float on. Each such input of the interval counts. */
TEST(symmetry_counts_inputs_on_both_sides) {
    static const struct {
        int low;
        int count;
        int lowest;
    } cases[] = {{-9000, 2 * 8900, -9000}, {-8999, 8900 + 8899, -8999}, {0, 8900, 101}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        Result result;
        spec_of(&spec,
                "reference = x\nformula = min(x, 100*2^-149)\ninterval = [%d*2^-149, "
                "9000*2^-149]\n[require]\nsymmetry = odd",
                cases[i].low);
        analyse(&result, &spec, NULL);
        assert_int_equal(result.verdicts[0].violations, cases[i].count);
        assert_true(result.verdicts[0].witness.input.x == (float)cases[i].lowest * 0x1p-149F);
        result_clear(&result);
        spec_clear(&spec);
    }
}

/* The largest error is 2^-24 exactly, and the limits are closer to it than any double. */
TEST(a_verdict_is_exact_inside_the_margin_of_the_maximum) {
    static const char *const limits[] = {"2^-24", "2^-24 + 2^-200", "2^-24 - 2^-200"};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        Spec spec;
        Result result;
        spec_of(&spec,
                "reference = x + 1\nformula = x + 1\ninterval = [0.75, 0.75 + "
                "100*2^-24]\n[require]\nabs = %s",
                limits[i]);
        analyse(&result, &spec, NULL);
        assert_int_equal(result.verdicts[0].violations, i == 2 ? 50 : 0);
        assert_int_equal(result.assumed, 0);
        result_clear(&result);
        spec_clear(&spec);
    }
}

/* One float below 1 is a whole ULP from a reference just under 1, less a little: not half of one.
 */
TEST(a_plateau_keeps_its_side) {
    static const char *const references[] = {"tanh(x)", "erf(x)", "1/(1 + exp(-x))", "cos(1/x^9)"};
    for (size_t i = 0; i < COUNT_OF(references); i++) {
        Spec spec;
        Result result;
        spec_of(
            &spec,
            "reference = %s\nformula = 1 - 2^-24\ninterval = [1e30, 1.0001e30]\n[require]\nulp = 1",
            references[i]);
        analyse(&result, &spec, NULL);
        assert_true(result_maximum(&result, METRIC_ULP) == 1 && result.passes);
        assert_int_equal(result.assumed, 0);
        result_clear(&result);
        spec_clear(&spec);
    }
}

/* On all inputs, a sweep takes x and -x together. The faults are at the ends of runs and of types.
 */
TEST(a_symmetry_is_counted_alike_on_all_inputs_and_on_a_part) {
    static const struct {
        const char *type, *faulty;
        uint64_t on_all, on_part;
    } cases[] = {{"q15", "x == 0", 1, 1},           {"q15", "x == -1", 0, 0},
                 {"q15", "x == 1/8", 2, 1},         {"q15", "x == -1/8", 2, 1},
                 {"q15", "x == 1/8 - 2^-15", 2, 1}, {"q15", "x == -1 + 2^-15", 2, 1},
                 {"q15", "x < -1/2", 32766, 16383}, {"float16", "x == -2", 2, 1},
                 {"float16", "x == 65504", 2, 1}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        Spec spec;
        Result result;
        spec_of(
            &spec,
            "type = %s\nresult_type = float32\narithmetic = float32\nreference = x\ninterval = %s\n"
            "formula = %s ? 7 : x\n[require]\nsymmetry = odd",
            cases[i / 2].type,
            i % 2 == 0                    ? "all"
            : cases[i / 2].type[0] == 'q' ? "[0, 1]"
                                          : "[0, 65504]",
            cases[i / 2].faulty);
        analyse(&result, &spec, NULL);
        CHECK(result.verdicts[0].violations ==
                  (i % 2 == 0 ? cases[i / 2].on_all : cases[i / 2].on_part),
              "case %zu has %g", i, (double)result.verdicts[0].violations);
        result_clear(&result);
        spec_clear(&spec);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_symmetry_is_counted_alike_on_all_inputs_and_on_a_part),
        cmocka_unit_test(sweeps_follow_the_definitions),
        cmocka_unit_test(intervals_hold_exactly_their_floats),
        cmocka_unit_test(a_verdict_is_exact_inside_the_margin_of_the_maximum),
        cmocka_unit_test(a_plateau_keeps_its_side),
        cmocka_unit_test(symmetry_counts_inputs_on_both_sides)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
