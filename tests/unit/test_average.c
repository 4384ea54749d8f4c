/* The averages against a plain weighted sum over every input, with MPFR. */
#include "tests/support/oracle.h"

#include "base/util/numeral.h"

typedef struct {
    long double weight;
    long double finite;
    long double sums[AVERAGE_COUNT];
} Totals;

static void add_input(Totals *totals, const Numerics *numerics, MpfrFunction *reference, double x,
                      double result, long double weight) {
    Counts counts = {0};
    oracle_count(&counts, numerics, (Reference){.of_one = reference}, (Input){.x = x}, result);
    totals->weight += weight;
    totals->sums[AVERAGE_CORRECT] += weight * (long double)(counts.matches + counts.histogram[0]);
    if (counts.matches + counts.mismatches > 0)
        return;
    MPFR_DECL_INIT(value, 200);
    mpfr_set_d(value, x, MPFR_RNDN);
    reference(value, value, MPFR_RNDN);
    const long double size = counts.maxima[METRIC_ABS];
    totals->finite += weight;
    totals->sums[AVERAGE_BIAS] += weight * (mpfr_cmp_d(value, result) > 0 ? -size : size);
    totals->sums[AVERAGE_SIZE] += weight * size;
    totals->sums[AVERAGE_RMS] += weight * size * size;
}

/* An input weighs as much of the interval as is nearer to it than to any other. */
static void brute_force(const Spec *spec, MpfrFunction *reference, double *averages) {
    const NumberType *type = &spec->numerics.input;
    const Stretch all = spec->interval.ordinals;
    Totals totals = {0};
    for (Ordinal first = all.first; first < all.end; first += RUN_SIZE) {
        static Input inputs[RUN_SIZE];
        static double results[RUN_SIZE];
        const size_t count = (size_t)earlier(all.end - first, RUN_SIZE);
        for (size_t i = 0; i < count; i++)
            inputs[i].x = value_at(type, first + (Ordinal)i);
        evaluate_spec(spec, kernels_at(0), inputs, count, results);
        for (size_t i = 0; i < count; i++) {
            const Ordinal at = first + (Ordinal)i;
            const long double x = inputs[i].x;
            const long double low =
                at == all.first ? spec->interval.values[LOW] : (x + value_at(type, at - 1)) / 2;
            const long double high =
                at == all.end - 1 ? spec->interval.values[HIGH] : (x + value_at(type, at + 1)) / 2;
            add_input(&totals, &spec->numerics, reference, inputs[i].x, results[i],
                      type_is_floating(type) ? high - low : 1);
        }
    }
    averages[AVERAGE_BIAS] = (double)(totals.sums[AVERAGE_BIAS] / totals.finite);
    averages[AVERAGE_SIZE] = (double)(totals.sums[AVERAGE_SIZE] / totals.finite);
    averages[AVERAGE_RMS] = (double)sqrtl(totals.sums[AVERAGE_RMS] / totals.finite);
    averages[AVERAGE_CORRECT] = (double)(totals.sums[AVERAGE_CORRECT] / totals.weight);
}

static void average_of(Result *result, const Spec *spec) {
    SweepOptions options = default_sweep_options();
    options.wants_averages = true;
    analyse(result, spec, &options);
    assert_true(result->has_average);
}

static void check_rms_verdict(const char *text, double limit, bool holds) {
    Spec spec;
    Result result;
    spec_of(&spec, "%s\n[require]\nrms = %s", text, hex_float(limit).text);
    analyse(&result, &spec, NULL);
    const Verdict *verdict = result.verdicts;
    CHECK(verdict->holds == holds && !verdict->is_unproved && verdict->is_proved == holds,
          "rms = %.9g, within [%.9g, %.9g], of\n%s", limit, result.average.rms.low,
          result.average.rms.high, text);
    result_clear(&result);
    spec_clear(&spec);
}

static void compare(const char *text, MpfrFunction *reference, bool is_estimate) {
    Spec spec;
    Result result;
    double truth[AVERAGE_COUNT];
    spec_of(&spec, "%s", text);
    average_of(&result, &spec);
    brute_force(&spec, reference, truth);
    const Average *average = &result.average;
    assert_int_equal(average->is_estimate, is_estimate);
    for (AverageKind kind = 0; kind < AVERAGE_COUNT; kind++) {
        const double scale = truth[kind == AVERAGE_BIAS ? AVERAGE_RMS : kind];
        CHECK(fabs(average->values[kind] - truth[kind]) <= (is_estimate ? 1e-3 : 2e-5) * scale,
              "average %d is %.9g, not %.9g, of\n%s", kind, average->values[kind], truth[kind],
              text);
    }
    assert_true(average->rms.low <= truth[AVERAGE_RMS] && truth[AVERAGE_RMS] <= average->rms.high);
    check_rms_verdict(text, truth[AVERAGE_RMS] * 1.002, result.mismatches == 0);
    check_rms_verdict(text, truth[AVERAGE_RMS] * 0.998, false);
    result_clear(&result);
    spec_clear(&spec);
}

TEST(few_inputs_are_all_added_with_their_weights) {
    compare("type = e4m3\nreference = sin(x)\ninterval = [-0.3, 1.7]\nformula = x - x^3/6",
            mpfr_sin, false);
    compare("type = bfloat16\nrounding = up\nreference = sqrt(x)\ninterval = [-1/8, 5]\nformula = "
            "sqrt(x)",
            mpfr_sqrt, false);
    compare("type = float16\nreference = exp(x)\ninterval = [8, 12]\nformula = x^4*(x - 7)/2",
            mpfr_exp, false);
    compare("type = q7\narithmetic = float32\nreference = sinh(x)\ninterval = all\nformula = x + "
            "x^3/8",
            mpfr_sinh, false);
    compare("type = float64\nreference = log(x)\ninterval = [2 - 2^-41, 2 + 2^-41]\nformula = "
            "log(2) + (x - 2)/2",
            mpfr_log, false);
    compare(
        "subnormals = flush\nreference = sin(x)\ninterval = [0x1.ffp-127, 0x1.001p-126]\nformula "
        "= x*1.5",
        mpfr_sin, false);
}

TEST(a_sample_gives_three_digits) {
    compare("reference = exp(x)\ninterval = [0.995, 1.01]\nformula = e*x", mpfr_exp, true);
}

/* It outweighs all others together, and no sample would meet it. */
TEST(one_bad_input_counts) {
    compare(
        "reference = sqrt(x)\ninterval = [1, 1.02]\nformula = x == 0x1.02468ap0 ? 3 : (1 + x)/2",
        mpfr_sqrt, true);
}

/* Its errors beside the poles are above any cap, and no model of the accumulator fits there. */
TEST(huge_arguments_are_not_added_up_with_mpfr) {
    Spec spec;
    Plan plan;
    Candidate candidate;
    SweepResult result;
    Error error;
    SweepOptions options = default_sweep_options();
    options.wants_averages = true;
    spec_of(&spec, "reference = tan(x)\ninterval = [1e7, 1.5e7]\nformula = 0*x");
    plan_init(&plan, &spec);
    CHECK(candidate_prepare(&candidate, &spec, options.kernels, 1, &error) &&
              sweep(&plan, &candidate, &options, &result, &error),
          "%s", error.message);
    CHECK(result.mpfr_calls < result.tally.inputs / 8, "%s inputs",
          grouped(result.mpfr_calls).text);
    sweep_result_clear(&result);
    candidate_clear(&candidate);
    plan_clear(&plan);
    spec_clear(&spec);
}

/* Computed apart from ulpscope, by a slow sweep. */
TEST(the_papers_polynomials) {
    static const struct {
        const char *path;
        double values[AVERAGE_COUNT];
    } cases[] = {{"approx/sin-chebyshev.approx", {-1.49198e-5, 5.18045e-5, 5.74796e-5, 1.76e-4}},
                 {"approx/sin-taylor.approx", {5.69467e-4, 5.69467e-4, 1.17300e-3, 0.1295}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        Result result;
        spec_of_file(&spec, cases[i].path);
        average_of(&result, &spec);
        for (AverageKind kind = 0; kind < AVERAGE_COUNT; kind++)
            ASSERT_NEAR(result.average.values[kind], cases[i].values[kind],
                        kind == AVERAGE_CORRECT ? 3e-3 : 5e-4);
        result_clear(&result);
        spec_clear(&spec);
    }
}

/* The error is x y^2 on the unit square, so its means are integrals. */
TEST(pairs_and_huge_errors) {
    static const struct {
        const char *text;
        double scale;
    } cases[] = {{"reference = x + y\nformula = x + y + x*y*y", 1},
                 {"type = float64\nreference = x + y\nformula = x + y + x*y*y*2^900", 0x1p900}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Spec spec;
        Result result;
        spec_of(&spec, "%s\ninterval = [0, 1]\neffort = 0.05", cases[i].text);
        average_of(&result, &spec);
        ASSERT_NEAR(result.average.values[AVERAGE_BIAS], cases[i].scale / 6, 1e-3);
        ASSERT_NEAR(result.average.values[AVERAGE_RMS], cases[i].scale / sqrt(15), 1e-3);
        result_clear(&result);
        spec_clear(&spec);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(few_inputs_are_all_added_with_their_weights),
        cmocka_unit_test(a_sample_gives_three_digits),
        cmocka_unit_test(one_bad_input_counts),
        cmocka_unit_test(huge_arguments_are_not_added_up_with_mpfr),
        cmocka_unit_test(the_papers_polynomials),
        cmocka_unit_test(pairs_and_huge_errors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
